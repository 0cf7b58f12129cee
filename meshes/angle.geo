// A 100 x 60 x 10 angle in the yz plane: four-node quadrilaterals, format 2.2. Area: 1500.
Point(1) = {0, 0, 0};
Point(2) = {0, 60, 0};
Point(3) = {0, 60, 10};
Point(4) = {0, 10, 10};
Point(5) = {0, 10, 100};
Point(6) = {0, 0, 100};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};
Recombine Surface{1};
Physical Surface("steel") = {1};
Mesh.MeshSizeMax = 10;
Mesh.MshFileVersion = 2.2;
