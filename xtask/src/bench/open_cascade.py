"""Reads a STEP file with OpenCASCADE, transfers its shapes and runs BRepCheck on them.

usage: open_cascade.py FILE        (needs `pip install cadquery-ocp-novtk`)

It prints how many faces there are and whether they are valid. With --area it adds their area.
"""

import argparse
import sys

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_FACE
from OCP.TopExp import TopExp_Explorer

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("file")
parser.add_argument("--area", action="store_true")
options = parser.parse_args()

reader = STEPControl_Reader()
if reader.ReadFile(options.file) != IFSelect_RetDone:
    sys.exit(f"{options.file}: OpenCASCADE cannot read it")
if reader.TransferRoots() == 0:
    sys.exit(f"{options.file}: OpenCASCADE finds no shape in it")
shape = reader.OneShape()
is_valid = BRepCheck_Analyzer(shape).IsValid()

faces, explorer = 0, TopExp_Explorer(shape, TopAbs_FACE)
while explorer.More():
    faces += 1
    explorer.Next()
print(f"{faces} faces, {'valid' if is_valid else 'not valid'}")
if options.area:
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, properties)
    print(f"area {properties.Mass():.6f} mm2")
