P.<x,y,u,v> = ProductProjectiveSpaces([1, 1], QQ)
f = x*u - y*v
X = P.subscheme([f**2, 1.5e-3*x*v])
