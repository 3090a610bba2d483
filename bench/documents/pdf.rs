//! Writes PDF files whose objects must stay as given, which Ghostscript's writer does not promise.

/// A file of A4 pages under construction.
#[derive(Default)]
pub struct Pdf {
    /// All but the catalogue and the list of pages, which are objects 1 and 2.
    objects: Vec<Vec<u8>>,
    pages: Vec<String>,
}

impl Pdf {
    /// A4 in points.
    pub const SIZE: [f32; 2] = [595.28, 841.89];

    /// Adds a stream with these entries in its dictionary, and gives a reference to it.
    pub fn stream(&mut self, entries: &str, data: &[u8]) -> String {
        let head = format!("<<{entries}/Length {}>>\nstream\n", data.len());
        self.add([head.as_bytes(), data, b"\nendstream"].concat())
    }

    pub fn page(&mut self, resources: &str, content: &str) {
        let (content, [width, height]) = (self.stream("", content.as_bytes()), Self::SIZE);
        let page = format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width} {height}]/Resources<<{resources}>>/Contents {content}>>"
        );
        let page = self.add(page.into_bytes());
        self.pages.push(page);
    }

    pub fn finish(self) -> Vec<u8> {
        let catalogue = b"<</Type/Catalog/Pages 2 0 R>>".to_vec();
        let pages = format!("<</Type/Pages/Count {}/Kids[{}]>>", self.pages.len(), self.pages.join(" "));
        let size = self.objects.len() + 3;
        let mut file = b"%PDF-1.4\n".to_vec();
        let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
        for (object, number) in [catalogue, pages.into_bytes()].into_iter().chain(self.objects).zip(1..) {
            table += &format!("{:010} 00000 n \n", file.len());
            file.extend([format!("{number} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
        }
        table += &format!("trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file.len());
        file.extend(table.bytes());
        file
    }

    fn add(&mut self, object: Vec<u8>) -> String {
        self.objects.push(object);
        format!("{} 0 R", self.objects.len() + 2)
    }
}
