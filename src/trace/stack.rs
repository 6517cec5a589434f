//! A stack trace as Java writes it: a line for each frame, the latest call first. A line has the
//! frame's [`Author`], class, method, file and line number, with tabs between them.

codes! {
    /// Whose code a frame runs.
    Author {
        /// The program's, or a library's.
        Client = 0,
        /// This package's.
        Ours = 1,
        /// The JDK's.
        Platform = 2,
    }
}

/// How many callers of an origin are shown whatever their package.
const NEAR_CALLERS: usize = 3;
/// The most callers of an origin that are shown.
const CALLERS: usize = 7;

/// One call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Frame<'a> {
    author: i32,
    pub class: &'a str,
    pub method: &'a str,
    pub file: &'a str,
    /// Zero or less if it is not known.
    pub line: i64,
}

impl<'a> Frame<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let mut fields = text.split('\t');
        Some(Self {
            author: fields.next()?.parse().ok()?,
            class: fields.next()?,
            method: fields.next()?,
            file: fields.next()?,
            line: fields.next()?.parse().ok()?,
        })
    }

    fn is_by(&self, author: Author) -> bool {
        self.author == author as i32
    }

    fn package(&self) -> &'a str {
        self.class.rsplit_once('.').map_or("", |parts| parts.0)
    }

    /// Whether it is in that class, or in one within it.
    pub fn is_within(&self, class: &str) -> bool {
        (self.class.strip_prefix(class))
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('$'))
    }
}

/// Where a promise was made, or where a thread is. It is empty if that is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Stack<'a>(pub &'a str);

impl<'a> Stack<'a> {
    fn frames(self) -> impl Iterator<Item = Frame<'a>> {
        // Some JDKs show the classes that they make for lambdas, which have no source.
        let frames = self.0.split('\n').filter_map(Frame::parse);
        frames.filter(|frame| !frame.class.contains("$$Lambda"))
    }

    /// The method of the API that was called last.
    pub(super) fn operator(self) -> Option<&'a str> {
        let from_ours = self.frames().skip_while(|at| at.is_by(Author::Platform));
        let call = from_ours.take_while(|at| at.is_by(Author::Ours)).last();
        call.map(|frame| frame.method)
    }

    /// The frames that are neither ours nor the JDK's.
    pub(super) fn own_frames(self) -> impl Iterator<Item = Frame<'a>> {
        self.frames().filter(|frame| frame.is_by(Author::Client))
    }

    /// The line that called the API.
    pub(super) fn place(self) -> Option<Frame<'a>> {
        self.own_frames().next()
    }

    /// The JDK's method that the latest of its own frames is in a call of.
    pub(super) fn platform_call(self) -> Option<Frame<'a>> {
        let calls = self.frames().take_while(|at| at.is_by(Author::Platform));
        calls.last()
    }

    /// The callers of the place: the nearest, and then each that called into another package. So
    /// they reach beyond a library, however deep that is within itself.
    pub(super) fn callers(self) -> Vec<Frame<'a>> {
        let frames: Vec<_> = self.own_frames().collect();
        let calls = frames.windows(2).enumerate();
        calls
            .filter(|(at, pair)| *at < NEAR_CALLERS || pair[0].package() != pair[1].package())
            .map(|(_, pair)| pair[1])
            .take(CALLERS)
            .collect()
    }

    /// The first frame outside the package of the place.
    pub(super) fn outside_caller(self) -> Option<Frame<'a>> {
        let package = self.place()?.package();
        self.own_frames().find(|frame| frame.package() != package)
    }

    /// Whether this package has called the latest of its own frames, directly or not.
    pub(super) fn is_in_callback(self) -> bool {
        let mut earlier = self.frames().skip_while(|at| !at.is_by(Author::Client));
        earlier.any(|frame| frame.is_by(Author::Ours))
    }
}
