-- The twisted cubic
R = QQ[x_0..x_3];
I = ideal(x_0*x_2 - x_1^2, x_0*x_3 - x_1*x_2, x_1*x_3 - x_2^2)
