//! The stack of open elements and the list of active formatting elements (section 13.2.4), with the
//! algorithms that keep the two in step.
//!
//! `html`, `head` and `body` are not on this stack: its bottom stands for them.

use alloc::vec::Vec;

use super::roles::Role;
use super::tokens::Tag;

/// The most elements that are open at once. Past that, the outer half are forgotten, so that no tag
/// costs more than a search of this length. Browsers stop nesting at the same depth.
const DEEPEST: usize = 512;
/// The most entries in the list of formatting elements, for the same reason.
const MOST_FORMATTING: usize = 64;

/// The insertion modes in which elements can be open. The standard keeps the mode in a variable,
/// but it always follows from the stack, so here each element carries the mode of its contents.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Body,
    Table,
    Caption,
    Colgroup,
    Section,
    Row,
    Cell,
    /// A template whose first tag has yet to choose one of the others.
    Template,
}

/// Tells elements apart. Later ones have greater numbers.
pub type Id = usize;

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub name: &'a [u8],
    pub id: Id,
    pub role: Role,
    pub mode: Mode,
    /// Whether a `p` is in button scope here. Every block asks, so this saves a search.
    is_in_paragraph: bool,
}

impl Element<'_> {
    /// Whether it is the HTML element that a tag of this role and name stands for.
    pub fn is(&self, role: Role, name: &[u8]) -> bool {
        self.role == role && self.name.eq_ignore_ascii_case(name)
    }
}

/// An entry in the list of formatting elements. In the list, `None` is a marker: the start of a
/// cell or the like, into which formatting does not reach.
#[derive(Clone, Copy)]
struct Formatting<'a> {
    name: &'a [u8],
    attributes: &'a [u8],
    role: Role,
    /// Its element, while that is on the stack.
    open: Option<Id>,
}

#[derive(Default)]
pub struct Stack<'a> {
    elements: Vec<Element<'a>>,
    formatting: Vec<Option<Formatting<'a>>>,
    last_id: Id,
}

impl<'a> Stack<'a> {
    pub fn elements(&self) -> &[Element<'a>] {
        &self.elements
    }

    pub fn current(&self) -> Option<&Element<'a>> {
        self.elements.last()
    }

    /// The role of the current node.
    pub fn role(&self) -> Role {
        self.current().map_or(Role::Body, |it| it.role)
    }

    pub fn mode(&self) -> Mode {
        self.current().map_or(Mode::Body, |it| it.mode)
    }

    /// Sets the mode of the current node, which is a template.
    pub fn set_mode(&mut self, mode: Mode) {
        self.elements.last_mut().into_iter().for_each(|template| template.mode = mode);
    }

    fn is_in_paragraph(&self) -> bool {
        self.current().is_some_and(|it| it.is_in_paragraph)
    }

    fn new_id(&mut self) -> Id {
        self.last_id += 1;
        self.last_id
    }

    #[inline]
    pub fn push(&mut self, role: Role, name: &'a [u8]) -> Id {
        let mode = match role {
            Role::Table => Mode::Table,
            Role::Caption => Mode::Caption,
            Role::Colgroup => Mode::Colgroup,
            Role::Section => Mode::Section,
            Role::Tr => Mode::Row,
            Role::Cell => Mode::Cell,
            Role::Template => Mode::Template,
            _ => self.mode(),
        };
        if matches!(role, Role::Caption | Role::Cell | Role::Object | Role::Template) {
            self.add_to_list(None);
        }
        let is_in_paragraph = role == Role::P
            || self.is_in_paragraph() && !role.bounds_scope() && role != Role::Button;
        if self.elements.len() == DEEPEST {
            self.forget_outer_half();
        }
        let id = self.new_id();
        self.elements.push(Element { name, id, role, mode, is_in_paragraph });
        id
    }

    #[cold]
    fn forget_outer_half(&mut self) {
        (0..DEEPEST / 2).for_each(|index| self.unlist(self.elements[index].id));
        self.elements.drain(..DEEPEST / 2);
    }

    pub fn pop(&mut self) {
        if let Some(element) = self.elements.pop()
            && matches!(element.role, Role::A | Role::Nobr | Role::Formatting)
            && let Some(entry) =
                self.entry_of(element.id).and_then(|at| self.formatting[at].as_mut())
        {
            entry.open = None;
        }
    }

    /// Does what the end tag of the current node does, if that is no more than to close it, and
    /// says so. That is the case for most end tags, which then need no search and no look-up of
    /// their name.
    #[inline]
    pub fn close_current(&mut self) -> bool {
        let Some(&Element { id, role, .. }) = self.current() else { return false };
        match role {
            Role::A | Role::Nobr | Role::Formatting => {
                let is_its_entry =
                    |it: &mut Option<Formatting<'_>>| it.is_some_and(|it| it.open == Some(id));
                if self.formatting.pop_if(is_its_entry).is_none() {
                    return false;
                }
            }
            Role::Caption | Role::Cell | Role::Object | Role::Template => self.clear_to_marker(),
            Role::Form => return false,
            _ => {}
        }
        self.elements.pop();
        true
    }

    pub fn pop_while(&mut self, is_closed: impl Fn(Role) -> bool) {
        while self.current().is_some_and(|it| is_closed(it.role)) {
            self.pop();
        }
    }

    /// Pops the element at `index` and all inside it, if there is an index, and says so.
    pub fn close(&mut self, index: Option<usize>) -> bool {
        while index.is_some_and(|index| self.elements.len() > index) {
            self.pop();
        }
        index.is_some()
    }

    /// Takes an element that is not a formatting one out of the middle.
    pub fn remove(&mut self, index: usize) {
        self.elements.remove(index);
    }

    /// The index of the innermost element that `is_it`, unless one that `hides` it is further in.
    pub fn find(
        &self,
        is_it: impl Fn(&Element<'a>) -> bool,
        hides: impl Fn(Role) -> bool,
    ) -> Option<usize> {
        let index = self.elements.iter().rposition(|it| is_it(it) || hides(it.role))?;
        is_it(&self.elements[index]).then_some(index)
    }

    /// "Has an element in scope".
    pub fn in_scope(&self, role: Role) -> Option<usize> {
        self.find(|it| it.role == role, Role::bounds_scope)
    }

    /// "Close a p element", if one is in button scope.
    pub fn close_paragraph(&mut self) {
        if self.is_in_paragraph() {
            self.close(self.find(|it| it.role == Role::P, |_| false));
        }
    }

    /// The rule for "any other end tag".
    pub fn close_inline(&mut self, role: Role, name: &[u8]) {
        self.close(self.find(|it| it.is(role, name), Role::is_special));
    }

    /// "Clear the list of active formatting elements up to the last marker".
    pub fn clear_to_marker(&mut self) {
        while let Some(Some(_)) = self.formatting.pop() {}
    }

    /// Opens a formatting element, and lists it. Of those that are alike, the last three stay
    /// listed.
    pub fn push_formatting(&mut self, role: Role, tag: &Tag<'a>) {
        let (name, attributes) = (tag.name, tag.attributes);
        let is_alike =
            |it: &Formatting<'_>| it.attributes == attributes && it.name.eq_ignore_ascii_case(name);
        let third = self.since_marker().filter(|(_, it)| is_alike(it)).nth(2);
        if let Some((at, _)) = third {
            self.formatting.remove(at);
        }
        let open = Some(self.push(role, name));
        self.add_to_list(Some(Formatting { name, attributes, role, open }));
    }

    fn add_to_list(&mut self, entry: Option<Formatting<'a>>) {
        if self.formatting.len() == MOST_FORMATTING {
            self.formatting.remove(0);
        }
        self.formatting.push(entry);
    }

    /// The entries after the last marker with their places in the list, the last first.
    fn since_marker(&self) -> impl Iterator<Item = (usize, Formatting<'a>)> {
        self.formatting.iter().enumerate().rev().map_while(|(at, &entry)| Some((at, entry?)))
    }

    fn listed(&self, name: &[u8]) -> Option<(usize, Formatting<'a>)> {
        self.since_marker().find(|(_, it)| it.name.eq_ignore_ascii_case(name))
    }

    /// The place in the list of an open element.
    fn entry_of(&self, id: Id) -> Option<usize> {
        self.formatting.iter().rposition(|it| it.is_some_and(|it| it.open == Some(id)))
    }

    fn unlist(&mut self, id: Id) {
        self.formatting.retain(|it| it.is_none_or(|it| it.open != Some(id)));
    }

    /// "Reconstruct the active formatting elements": in `<p><b>x</p>y`, `b` is opened again for
    /// `y`.
    #[inline]
    pub fn reopen_formatting(&mut self) {
        if self.has_closed_formatting() {
            self.reopen_closed();
        }
    }

    pub fn has_closed_formatting(&self) -> bool {
        matches!(self.formatting.last(), Some(Some(Formatting { open: None, .. })))
    }

    #[cold]
    fn reopen_closed(&mut self) {
        let closed = self.since_marker().take_while(|(_, it)| it.open.is_none()).count();
        // Counted from the end, because a push on a full stack takes earlier entries off the list.
        for from_end in (1..=closed).rev() {
            if let Some(entry) = self.formatting[self.formatting.len() - from_end] {
                let open = Some(self.push(entry.role, entry.name));
                let at = self.formatting.len() - from_end;
                self.formatting[at] = Some(Formatting { open, ..entry });
            }
        }
    }

    /// Ends a link that is still listed when the next one starts.
    pub fn close_earlier_link(&mut self) {
        let Some((_, link)) = self.listed(b"a") else { return };
        self.close_formatting(Role::A, b"a");
        if let Some(id) = link.open {
            self.unlist(id);
            self.elements.retain(|it| it.id != id);
        }
    }

    /// The "adoption agency algorithm", for the end tag of a formatting element. If a block was
    /// opened inside that, as in `<b><p>x</b>`, the block stays open, and a copy of the element
    /// moves into it to be closed there in the next round.
    pub fn close_formatting(&mut self, role: Role, name: &[u8]) {
        if self.current().is_some_and(|it| it.is(role, name) && self.entry_of(it.id).is_none()) {
            return self.pop();
        }
        for _ in 0..8 {
            let Some((at, entry)) = self.listed(name) else { return self.close_inline(role, name) };
            let Some(id) = entry.open else {
                self.formatting.remove(at);
                return;
            };
            let Some(index) = self.find(|it| it.id == id, Role::bounds_scope) else { return };
            let is_block = |&inner: &usize| self.elements[inner].role.is_special();
            let Some(block) = (index..self.elements.len()).find(is_block) else {
                self.formatting.remove(at);
                self.close(Some(index));
                return;
            };
            self.move_into_block(entry, index, block);
        }
    }

    /// Replaces the formatting element at `index` with a copy just inside the element at `block`.
    /// Of the elements between them, only listed ones among the innermost three stay open.
    fn move_into_block(&mut self, entry: Formatting<'a>, index: usize, mut block: usize) {
        // The copy is listed after the innermost one that stays, or else in the place of the
        // original.
        let mut bookmark = None;
        for (count, between) in (index + 1..block).rev().enumerate() {
            let id = self.elements[between].id;
            match self.entry_of(id) {
                Some(_) if count < 3 => bookmark = bookmark.or(Some(id)),
                _ => {
                    self.unlist(id);
                    self.elements.remove(between);
                    block -= 1;
                }
            }
        }
        let (original, id) = (self.elements[index].id, self.new_id());
        if let Some(at) = self.entry_of(bookmark.unwrap_or(original)) {
            self.formatting.insert(at + 1, Some(Formatting { open: Some(id), ..entry }));
        }
        self.unlist(original);
        let copy = Element { name: entry.name, id, role: entry.role, ..self.elements[block] };
        self.elements.insert(block + 1, copy);
        self.elements.remove(index);
    }
}
