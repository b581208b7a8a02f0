"""The public names. Type checkers read this file, and so does the lazy loader."""

from .algebras.algebra import CyclicAlgebra as CyclicAlgebra
from .algebras.element import AlgebraElement as AlgebraElement
from .algebras.non_norms import non_norm_elements as non_norm_elements
from .algebras.norms import NormTest as NormTest
from .checker.check import check_certificate as check_certificate
from .codes.code import SpaceTimeCode as SpaceTimeCode
from .codes.codebooks import codebook as codebook
from .codes.cyclic import CyclicCode as CyclicCode
from .codes.diagonal import diagonal_code as diagonal_code
from .codes.dispersion import dispersion_code as dispersion_code
from .codes.dispersion import dispersion_example as dispersion_example
from .codes.dispersion import linear_code as linear_code
from .codes.dispersion import v_structured_code as v_structured_code
from .codes.perfect import perfect_code as perfect_code
from .engine.session import set_memory_limit as set_memory_limit
from .errors import CyclolabError as CyclolabError
from .errors import InputError as InputError
from .errors import LimitExceeded as LimitExceeded
from .errors import NoSuchLattice as NoSuchLattice
from .fields.element import FieldElement as FieldElement
from .fields.field import NumberField as NumberField
from .fields.galois import Automorphism as Automorphism
from .fields.ideal import Ideal as Ideal
from .fields.ideal import PrimeIdeal as PrimeIdeal
from .fields.subfields import cyclic_subfields as cyclic_subfields
from .files.code_files import load_code as load_code
from .files.exports import export as export
from .lattices.catalogue import rotation as rotation
from .lattices.cubic import cubic_lattice as cubic_lattice
from .lattices.cubic import unimodular_lattices as unimodular_lattices
from .lattices.cyclotomic import best_cyclotomic_lattices as best_cyclotomic_lattices
from .lattices.cyclotomic import cyclotomic_lattice as cyclotomic_lattice
from .lattices.cyclotomic import unitary_rotation as unitary_rotation
from .lattices.diversity import named_lattice as named_lattice
from .lattices.diversity import plane_rotation as plane_rotation
from .lattices.kronecker import kronecker_product as kronecker_product
from .lattices.lattice import IdealLattice as IdealLattice
from .lattices.search import search_rotations as search_rotations
from .lattices.symmetric import matrix_rotation as matrix_rotation
from .limits import time_limit as time_limit
from .results import Minimum as Minimum

__version__: str
