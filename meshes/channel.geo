// A 200 x 75 channel with tf = 11, tw = 8 and r = 12: six-node triangles, no groups, format 4.1.
// The centres of its arcs stay in the mesh as loose nodes. Area: 3074 + 288 (1 - pi/4).
h = 200; b = 75; tf = 11; tw = 8; r = 12;
y[] = {0, b, b, tw + r, tw, tw, tw + r, b, b, 0, tw + r, tw + r};
z[] = {0, 0, tf, tf, tf + r, h - tf - r, h - tf, h - tf, h, h, tf + r, h - tf - r};
For k In {1:12}
  Point(k) = {y[k - 1], z[k - 1], 0};
EndFor
For k In {1:10}
  If (k == 4 || k == 6)
    Circle(k) = {k, 9 + k / 2, k + 1};
  Else
    Line(k) = {k, k % 10 + 1};
  EndIf
EndFor
Curve Loop(1) = {1:10};
Plane Surface(1) = {1};
Mesh.MeshSizeMax = 15;
Mesh.ElementOrder = 2;
Mesh.MshFileVersion = 4.1;
