//! Points, boxes and curves. Lengths are in points, and y grows downwards.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    /// The point at a distance in a direction, given in radians.
    pub fn moved(self, angle: f64, distance: f64) -> Self {
        Self { x: self.x + distance * angle.cos(), y: self.y + distance * angle.sin() }
    }

    pub fn angle_to(self, other: Self) -> f64 {
        (other.y - self.y).atan2(other.x - self.x)
    }

    pub fn distance_to(self, other: Self) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }

    /// The point that lies this share of the way to another.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self { x: self.x + (other.x - self.x) * share, y: self.y + (other.y - self.y) * share }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }

    /// Taking both for sizes: by how much this one can be scaled and still fit in the other.
    pub fn scale_within(self, room: Self) -> f64 {
        (room.x / self.x).min(room.y / self.y)
    }
}

/// An upright rectangle, by its top left and bottom right corners.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn centred(Point { x, y }: Point, size: Point) -> Self {
        let half = size.scaled(0.5);
        Self {
            min: Point { x: x - half.x, y: y - half.y },
            max: Point { x: x + half.x, y: y + half.y },
        }
    }

    /// The least rectangle that holds the points.
    pub fn around(points: &[Point]) -> Self {
        let dot = |&point: &Point| Self { min: point, max: point };
        points.iter().map(dot).reduce(Self::joined).unwrap_or_default()
    }

    pub fn joined(self, other: Self) -> Self {
        Self {
            min: Point { x: self.min.x.min(other.min.x), y: self.min.y.min(other.min.y) },
            max: Point { x: self.max.x.max(other.max.x), y: self.max.y.max(other.max.y) },
        }
    }

    pub fn size(self) -> Point {
        Point { x: self.max.x - self.min.x, y: self.max.y - self.min.y }
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    /// The same with a margin on every side.
    pub fn padded(self, margin: f64) -> Self {
        Self {
            min: Point { x: self.min.x - margin, y: self.min.y - margin },
            max: Point { x: self.max.x + margin, y: self.max.y + margin },
        }
    }

    pub fn meets(self, other: Self) -> bool {
        let across = self.min.x <= other.max.x && other.min.x <= self.max.x;
        across && self.min.y <= other.max.y && other.min.y <= self.max.y
    }

    /// Whether the straight line from `a` to `b` touches it.
    pub fn is_crossed(self, a: Point, b: Point) -> bool {
        // The line misses if it ends too soon, or if it passes all four corners on one side.
        let (centre, half) = (self.centre(), self.size().scaled(0.5));
        let (dx, dy) = (b.x - a.x, b.y - a.y);
        let distance = ((centre.x - a.x) * dy - (centre.y - a.y) * dx).abs();
        self.meets(Self::around(&[a, b])) && distance <= half.x * dy.abs() + half.y * dx.abs()
    }
}

/// Points along a curve, close enough to join with straight lines. The curve is a start and then
/// three points for each cubic piece.
pub fn flattened(curve: &[Point]) -> Vec<Point> {
    const SPACING: f64 = 7.0;
    let mut points: Vec<Point> = curve.first().copied().into_iter().collect();
    for piece in curve.windows(4).step_by(3) {
        let length: f64 = piece.windows(2).map(|pair| pair[0].distance_to(pair[1])).sum();
        let count = (length / SPACING).clamp(2.0, 24.0) as u32;
        for share in (1..=count).map(|n| f64::from(n) / f64::from(count)) {
            let [a, b, c] = [0, 1, 2].map(|at| piece[at].towards(piece[at + 1], share));
            points.push(a.towards(b, share).towards(b.towards(c, share), share));
        }
    }
    points
}

/// A number with two decimals. The standard library's conversions would add 20 kB to the page.
pub struct Decimal(pub f64);

impl Decimal {
    pub fn parse(text: &str) -> Option<f64> {
        if text.contains("e-") {
            return Some(0.0);
        }
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits: i64 = format!("{whole}{fraction}").parse().ok()?;
        Some(digits as f64 / 10f64.powi(fraction.len() as i32))
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let hundredths = (self.0 * 100.0).round() as i64;
        let (sign, size) = (if hundredths < 0 { "-" } else { "" }, hundredths.unsigned_abs());
        match size % 100 {
            0 => write!(f, "{sign}{}", size / 100),
            fraction => write!(f, "{sign}{}.{fraction:02}", size / 100),
        }
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{},{}", Decimal(self.x), Decimal(self.y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_crosses_a_box_only_if_it_passes_through() {
        let at = |x, y| Point { x, y };
        let square = Rect::centred(at(0.0, 0.0), at(2.0, 2.0));
        assert!(square.is_crossed(at(-5.0, 0.5), at(5.0, 0.5)));
        assert!(!square.is_crossed(at(-5.0, 0.5), at(-2.0, 0.5)));
        assert!(square.is_crossed(at(0.0, 1.9), at(1.9, 0.0)));
        assert!(!square.is_crossed(at(0.0, 2.1), at(2.1, 0.0)));
    }

    #[test]
    fn decimals_keep_their_sign() {
        assert_eq!(Decimal::parse("-0.25"), Some(-0.25));
        assert_eq!(Point { x: -0.054, y: 3.0 }.to_string(), "-0.05,3");
    }
}
