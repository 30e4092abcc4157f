//! The linear maps between colour spaces. The compiler derives them from the figures that define
//! each space in CSS Color 4 (sections 9 and 10), so each pair is inverse to the last digits.

pub type Vector = [f64; 3];
type Matrix = [Vector; 3];

/// A linear map and its inverse.
pub struct Map {
    forward: Matrix,
    backward: Matrix,
}

impl Map {
    const fn new(forward: Matrix) -> Map {
        Map { forward, backward: inverse(forward) }
    }

    pub fn apply(&self, vector: Vector) -> Vector {
        transform(self.forward, vector)
    }

    pub fn undo(&self, vector: Vector) -> Vector {
        transform(self.backward, vector)
    }
}

pub const D50: Vector = of_chromaticity([0.3457, 0.3585]);
const D65: Vector = of_chromaticity([0.3127, 0.3290]);

/// From XYZ with the white D50 to XYZ with D65.
pub static D50_TO_D65: Map = Map::new(adaptation(D50, D65));

// From each RGB space, in linear light, to XYZ with D65.
pub static SRGB: Map = Map::new(of_primaries([[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]], D65));
pub static DISPLAY_P3: Map =
    Map::new(of_primaries([[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]], D65));
pub static A98_RGB: Map = Map::new(of_primaries([[0.64, 0.33], [0.21, 0.71], [0.15, 0.06]], D65));
pub static REC2020: Map =
    Map::new(of_primaries([[0.708, 0.292], [0.17, 0.797], [0.131, 0.046]], D65));
pub static PROPHOTO_RGB: Map = Map::new(product(
    adaptation(D50, D65),
    of_primaries([[0.734699, 0.265301], [0.159597, 0.840403], [0.036598, 0.000105]], D50),
));

/// From XYZ with D65 to Oklab's responses of the three kinds of cone.
pub static XYZ_TO_CONES: Map = Map::new([
    [0.819022437996703, 0.3619062600528904, -0.1288737815209879],
    [0.0329836539323885, 0.9292868615863434, 0.0361446663506424],
    [0.0481771893596242, 0.2642395317527308, 0.6335478284694309],
]);
/// From the cube roots of those responses to Oklab.
pub static CONES_TO_OKLAB: Map = Map::new([
    [0.210454268309314, 0.7936177747023054, -0.0040720430116193],
    [1.9779985324311684, -2.42859224204858, 0.450593709617411],
    [0.0259040424655478, 0.7827717124575296, -0.8086757549230774],
]);

/// The XYZ of the colour at `x` and `y` whose Y is 1.
const fn of_chromaticity([x, y]: [f64; 2]) -> Vector {
    [x / y, 1.0, (1.0 - x - y) / y]
}

/// From RGB to XYZ: a column for each primary, scaled so that all three add up to `white`.
const fn of_primaries([red, green, blue]: [[f64; 2]; 3], white: Vector) -> Matrix {
    let columns = transpose([of_chromaticity(red), of_chromaticity(green), of_chromaticity(blue)]);
    product(columns, diagonal(transform(inverse(columns), white)))
}

/// Bradford's chromatic adaptation: it scales each cone's response so that one white becomes the
/// other.
const fn adaptation(from: Vector, to: Vector) -> Matrix {
    const CONES: Matrix =
        [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]];
    let (from, to) = (transform(CONES, from), transform(CONES, to));
    let scale = diagonal([to[0] / from[0], to[1] / from[1], to[2] / from[2]]);
    product(inverse(CONES), product(scale, CONES))
}

const fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

const fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

const fn transform([a, b, c]: Matrix, vector: Vector) -> Vector {
    [dot(a, vector), dot(b, vector), dot(c, vector)]
}

const fn diagonal([a, b, c]: Vector) -> Matrix {
    [[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]]
}

const fn transpose([a, b, c]: Matrix) -> Matrix {
    [[a[0], b[0], c[0]], [a[1], b[1], c[1]], [a[2], b[2], c[2]]]
}

const fn product([a, b, c]: Matrix, right: Matrix) -> Matrix {
    let columns = transpose(right);
    [transform(columns, a), transform(columns, b), transform(columns, c)]
}

const fn inverse([a, b, c]: Matrix) -> Matrix {
    let adjugate = transpose([cross(b, c), cross(c, a), cross(a, b)]);
    product(adjugate, diagonal([1.0 / dot(a, cross(b, c)); 3]))
}
