//! The printer's icon, drawn at any size.

/// Left, top, right and bottom in sixteenths, and the grey. A later shape covers an earlier one.
const SHAPES: [([u32; 4], u8); 7] = [
    ([3, 1, 13, 10], 0x70),
    ([3, 1, 13, 10], 0xF4),
    ([5, 3, 11, 4], 0x70),
    ([5, 5, 11, 6], 0x70),
    ([5, 7, 9, 8], 0x70),
    ([0, 9, 16, 14], 0x30),
    ([13, 11, 14, 12], 0xF4),
];

/// A PNG file of a sheet that rises from a printer, on a clear ground.
pub(super) fn draw(size: u32) -> Result<Vec<u8>, png::EncodingError> {
    let pixel = |x: u32, y: u32| {
        let covers = |index: usize, [left, top, right, bottom]: [u32; 4]| {
            // The second shape is the sheet inside its outline.
            let inset = if index == 1 { size / 48 } else { 0 };
            let within = |at, from, to| (from * size / 16 + inset..to * size / 16 - inset).contains(&at);
            within(x, left, right) && within(y, top, bottom)
        };
        SHAPES
            .iter()
            .enumerate()
            .rfind(|(index, (edges, _))| covers(*index, *edges))
            .map_or([0, 0], |(_, (_, grey))| [*grey, u8::MAX])
    };
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, size, size);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    let pixels: Vec<u8> = (0..size * size).flat_map(|at| pixel(at % size, at / size)).collect();
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(file)
}
