//! A program's files, packed so that an executable can carry them.
//!
//! Packing compiles the program and notes what the front ends ask of the disk. Where the executable runs, they compile
//! it again and get the same answers, except that the program's folder has become the executable's. Only an import that
//! runs can go on to the disk, so no stray file changes the program.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

use fourge_ir::Workspace;
use fourge_source::FileSystem;

use super::{Disk, Failure, FrontEnd, Script};

pub struct Bundle {
    pub front_end: &'static FrontEnd,
    /// As reports show it.
    pub path: PathBuf,
    pub source: Vec<u8>,
    pub files: PackedFiles,
}

#[derive(Default)]
pub struct PackedFiles {
    /// Where the program was, and where it is now taken to be.
    folder: PathBuf,
    new_folder: PathBuf,
    /// What the relative paths of the files beside the program start with.
    written_folder: PathBuf,
    identities: BTreeMap<PathBuf, PathBuf>,
    /// By identity.
    contents: BTreeMap<PathBuf, Vec<u8>>,
    /// All but the first are for imports that are running.
    compilations: usize,
}

impl Script {
    pub fn pack(&mut self) -> Result<Bundle, Failure> {
        let (front_end, path, source) = (self.front_end, self.root.path.clone(), self.root.text.clone().into());
        let (_, files) = self.run_pass(|root, Workspace { sources, files, program, others, .. }| {
            let folder = files
                .identify(&path)
                .ok()
                .and_then(|file| Some(file.parent()?.into()))
                .or_else(|| files.identify(".".as_ref()).ok());
            let packed = RefCell::new(PackedFiles { folder: folder.unwrap_or_default(), ..PackedFiles::default() });
            let (recorder, others) =
                (Recorder { files: *files, packed }, others.as_mut().map(|others| &mut **others as _));
            (front_end.compile)(
                root,
                &mut Workspace { sources, files: &recorder, program, others, looks_ahead: true },
            )?;
            Ok(recorder.packed.into_inner())
        })?;
        Ok(Bundle { front_end, path, source, files })
    }
}

impl Bundle {
    /// A series of fields, each after its length. Only the engine that it is packed with reads it.
    pub fn to_bytes(&self) -> Vec<u8> {
        let PackedFiles { folder, identities, contents, .. } = &self.files;
        let heading = [self.front_end.name.as_bytes(), bytes_of(&self.path), &self.source, bytes_of(folder)];
        let identities = identities.iter().flat_map(|(path, identity)| [IDENTITY, bytes_of(path), bytes_of(identity)]);
        let contents = contents.iter().flat_map(|(path, content)| [CONTENT, bytes_of(path), content]);
        let fields = heading.into_iter().chain(identities).chain(contents);
        fields.flat_map(|field| (field.len() as u32).to_le_bytes().into_iter().chain(field.iter().copied())).collect()
    }

    /// `new_folder` is the executable's. Gives nothing if the bytes are damaged.
    pub fn from_bytes(mut bytes: &[u8], new_folder: PathBuf) -> Option<Bundle> {
        let mut fields = Vec::new();
        while let Some((length, rest)) = bytes.split_first_chunk() {
            let (field, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            fields.push(field);
            bytes = rest;
        }
        let (&[language, path, source, folder], entries) = fields.split_first_chunk()?;
        let path = path_of(path);
        let written_folder = path.parent()?.components().filter(|&part| part != Component::CurDir).collect();
        let mut files = PackedFiles { folder: path_of(folder), new_folder, written_folder, ..PackedFiles::default() };
        for entry in entries.chunks(3) {
            match *entry {
                [IDENTITY, path, identity] => drop(files.identities.insert(path_of(path), path_of(identity))),
                [CONTENT, identity, content] => drop(files.contents.insert(path_of(identity), content.into())),
                _ => return None,
            }
        }
        Some(Bundle { front_end: FrontEnd::named(str::from_utf8(language).ok()?)?, path, source: source.into(), files })
    }
}

const IDENTITY: &[u8] = b"identity";
const CONTENT: &[u8] = b"content";

fn bytes_of(path: &Path) -> &[u8] {
    path.as_os_str().as_bytes()
}

fn path_of(bytes: &[u8]) -> PathBuf {
    OsStr::from_bytes(bytes).into()
}

impl PackedFiles {
    fn packed_identity(&self, path: &Path) -> Option<&PathBuf> {
        self.identities.get(path).or_else(|| self.identities.get(&moved(path, &self.new_folder, &self.folder)))
    }

    fn on_disk(&self, path: &Path) -> io::Result<PathBuf> {
        match self.compilations {
            0 | 1 => Err(io::ErrorKind::NotFound.into()),
            _ => Ok(moved(path, &self.written_folder, &self.new_folder)),
        }
    }
}

impl FileSystem for PackedFiles {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        match self.packed_identity(path) {
            Some(identity) => Ok(moved(identity, &self.folder, &self.new_folder)),
            None => Disk::Anywhere.identify(&self.on_disk(path)?),
        }
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.packed_identity(path).and_then(|identity| self.contents.get(identity)) {
            Some(content) => Ok(content.clone()),
            None => Disk::Anywhere.read(&self.on_disk(path)?),
        }
    }

    fn refresh(&mut self) {
        self.compilations += 1;
    }
}

fn moved(path: &Path, from: &Path, to: &Path) -> PathBuf {
    path.strip_prefix(from).map_or_else(|_| path.into(), |inside| to.join(inside))
}

struct Recorder<'a> {
    files: &'a dyn FileSystem,
    packed: RefCell<PackedFiles>,
}

impl FileSystem for Recorder<'_> {
    fn identify(&self, path: &Path) -> io::Result<PathBuf> {
        self.files
            .identify(path)
            .inspect(|identity| drop(self.packed.borrow_mut().identities.insert(path.into(), identity.clone())))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (identity, content) = (self.identify(path)?, self.files.read(path)?);
        self.packed.borrow_mut().contents.insert(identity, content.clone());
        Ok(content)
    }
}
