needsPackage "Resultants"
R = QQ[x_0..x_1, y_(0,0)..y_(0,1), Degrees => {2:{1,0}, 2:{0,1}}];
f = x_0*y_(0,0) - x_1*y_(0,1) -- a comment
I = ideal(f^2, x_0*f)
