//! Binary STL, in millimetres.

use super::Shell;

pub(super) fn write(shells: &[Shell]) -> Vec<u8> {
    let meshes = || shells.iter().flat_map(|shell| shell.meshes.values());
    let mut bytes = format!("{:80}", "polytol, millimetres").into_bytes();
    bytes.extend((meshes().map(|mesh| mesh.triangles.len()).sum::<usize>() as u32).to_le_bytes());
    for mesh in meshes() {
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|corner| mesh.points[corner as usize]);
            let vectors = [(b - a).cross(c - a).normalize_or_zero(), a, b, c];
            bytes.extend(vectors.iter().flat_map(|vector| vector.as_vec3().to_array()).flat_map(f32::to_le_bytes));
            bytes.extend([0; 2]);
        }
    }
    bytes
}
