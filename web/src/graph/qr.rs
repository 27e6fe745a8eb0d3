//! A link as a QR code.

use qrcodegen::{QrCode, QrCodeEcc};

/// The white border that a reader needs, in modules.
const QUIET_ZONE: i32 = 4;

/// The code in SVG, unless the link is too long for one, which is from 2,954 bytes on.
pub fn svg(link: &str) -> Option<String> {
    // A screen has no stains, and less correction makes larger modules for the back of the room.
    let code = QrCode::encode_binary(link.as_bytes(), QrCodeEcc::Low).ok()?;
    let mut path = String::new();
    for y in 0..code.size() {
        for x in (0..code.size()).filter(|&x| code.get_module(x, y) && !code.get_module(x - 1, y)) {
            let width = (x..).take_while(|&next| code.get_module(next, y)).count();
            path += &format!("M{} {}h{width}v1h-{width}z", x + QUIET_ZONE, y + QUIET_ZONE);
        }
    }
    let side = code.size() + 2 * QUIET_ZONE;
    Some(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {side} {side}" role="img" aria-label="QR code of the link" shape-rendering="crispEdges"><rect width="{side}" height="{side}" fill="#fff"/><path d="{path}" fill="#000"/></svg>"##
    ))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_longest_link_has_2953_bytes() {
        assert!(super::svg(&"a".repeat(2953)).is_some() && super::svg(&"a".repeat(2954)).is_none());
    }
}
