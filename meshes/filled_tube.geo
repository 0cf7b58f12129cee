// A 200 x 10 tube and its core: two physical groups, curved six-node triangles, format 4.1.
// Areas: 1900 pi and 8100 pi. Polar moments: 17195000 pi and 32805000 pi.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 100};
Disk(2) = {0, 0, 0, 90};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Physical Surface("tube") = {3};
Physical Surface("core") = {2};
Mesh.MeshSizeMax = 40;
Mesh.ElementOrder = 2;
Mesh.MshFileVersion = 4.1;
