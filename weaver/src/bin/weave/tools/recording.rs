//! Reading the files in which processes keep their calls: sampling each thread while its process
//! lives, and taking in its tree once that has ended.

use super::layout::{AREA_WORDS, ARENA_END, EXTENSION, OVERFLOW, ROOT, header, node};
use super::model::{Function, Model, Time};
use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::time::{Instant, UNIX_EPOCH};

pub struct Recordings {
    folder: PathBuf,
    living: BTreeMap<PathBuf, Process>,
    last_sample: Instant,
    model: Model,
}

struct Process {
    file: File,
    /// For each area, the time that has been charged to each node.
    times: Vec<HashMap<usize, Time>>,
}

impl Recordings {
    pub fn new(folder: &Path) -> Recordings {
        Recordings {
            folder: folder.into(),
            living: BTreeMap::new(),
            last_sample: Instant::now(),
            model: Model::new(),
        }
    }

    /// Charges the time since the last sample to the function that each thread is in.
    pub fn sample(&mut self) {
        self.discover();
        let now = Instant::now();
        let elapsed = (now - std::mem::replace(&mut self.last_sample, now)).as_nanos() as u64;
        for (path, process) in self.living.extract_if(.., |_, own| own.file.try_lock().is_ok()) {
            process.add_to(&mut self.model);
            let _ = fs::remove_file(path);
        }
        for process in self.living.values_mut() {
            self.model.samples += process.sample(elapsed);
        }
    }

    /// A process that outlives the command counts as far as it has come.
    pub fn finish(mut self) -> Model {
        self.discover();
        self.living.into_values().for_each(|process| process.add_to(&mut self.model));
        self.model.conclude();
        self.model
    }

    fn discover(&mut self) {
        for path in fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|own| own.path())
        {
            // A file is locked before it has any length.
            if path.extension().is_some_and(|own| own == EXTENSION)
                && !self.living.contains_key(&path)
                && let Some(file) = File::open(&path).ok().filter(|own| areas_of(own) > 0)
            {
                self.living.insert(path, Process { file, times: Vec::new() });
            }
        }
    }
}

impl Process {
    /// Gives the number of threads that are in a woven function.
    fn sample(&mut self, elapsed: u64) -> u64 {
        self.times.resize_with(areas_of(&self.file), HashMap::new);
        let mut samples = 0;
        for (area, times) in self.times.iter_mut().enumerate() {
            let words = read(&self.file, area, header::USED);
            if let Some(&current) = words.get(header::CURRENT).filter(|&&own| own as usize > ROOT) {
                let blocked = if is_blocked(words[header::THREAD]) { elapsed } else { 0 };
                *times.entry(current as usize).or_default() += Time { all: elapsed, blocked };
                samples += 1;
            }
        }
        samples
    }

    fn add_to(mut self, model: &mut Model) {
        let end = UNIX_EPOCH.elapsed().map_or(0, |time| time.as_nanos() as u64);
        self.times.resize_with(areas_of(&self.file), HashMap::new);
        model.processes += 1;
        for (area, times) in self.times.iter().enumerate() {
            let used =
                read(&self.file, area, header::USED + 1).last().map_or(0, |&own| own as usize);
            let words = read(&self.file, area, used.min(ARENA_END));
            let word = |position: usize| words.get(position).copied().unwrap_or_default();
            let mut pending = vec![(ROOT, Model::ROOT), (OVERFLOW, Model::ROOT)];
            model.has_overflowed |= word(OVERFLOW + node::CHILD) != 0;
            while let Some((parent, merged_parent)) = pending.pop() {
                // A child is made after its parent, and after its siblings.
                let next = |&own: &usize| {
                    Some(word(own + node::SIBLING) as usize).filter(|&next| next < own)
                };
                let children =
                    std::iter::successors(Some(word(parent + node::CHILD) as usize), next);
                for own in children.take_while(|&own| own > parent) {
                    let Some(function) = function_at(&words, word(own + node::FUNCTION) as usize)
                    else {
                        continue;
                    };
                    let waited = word(own + node::WAITED)
                        .wrapping_add(word(own + node::WAITING).wrapping_mul(end));
                    let time = times.get(&own).copied().unwrap_or_default();
                    pending.push((
                        own,
                        model.add(merged_parent, function, word(own + node::CALLS), time, waited),
                    ));
                }
            }
        }
    }
}

fn areas_of(file: &File) -> usize {
    file.metadata().map_or(0, |own| (own.len() / (8 * AREA_WORDS as u64)) as usize)
}

/// The first words of an area, or none if they cannot be read.
fn read(mut file: &File, area: usize, count: usize) -> Vec<u64> {
    let mut bytes = vec![0; 8 * count];
    let start = SeekFrom::Start(8 * area as u64 * AREA_WORDS as u64);
    let words =
        file.seek(start).and_then(|_| file.read_exact(&mut bytes)).map(|()| bytes.as_chunks().0);
    words.unwrap_or_default().iter().map(|own| u64::from_ne_bytes(*own)).collect()
}

fn function_at(words: &[u64], position: usize) -> Option<Function> {
    let [line, length, text @ ..] = words.get(position..)? else { return None };
    let bytes =
        Vec::from_iter(text.iter().flat_map(|own| own.to_ne_bytes()).take(*length as usize));
    let text = String::from_utf8_lossy(&bytes);
    let [crate_name, path, file, _] = Vec::from_iter(text.split('\0'))[..] else { return None };
    let path =
        path.strip_prefix("crate::").map_or(path.into(), |own| format!("{crate_name}::{own}"));
    Some(Function { path, file: file.into(), line: *line })
}

/// Whether Linux says that a thread is asleep or waits for a disk. No other system is asked.
fn is_blocked(thread: u64) -> bool {
    let mut start = [0; 64];
    let read = File::open(format!("/proc/{thread}/task/{thread}/stat"))
        .and_then(|mut own| own.read(&mut start));
    // The state follows the thread's name, which is in brackets.
    let state = start.iter().rposition(|&byte| byte == b')').and_then(|end| start.get(end + 2));
    read.is_ok() && matches!(state, Some(b'S' | b'D'))
}
