//! The `link` and `base` elements of XHTML, and the `media` of styles.
//!
//! Which styles are found must not depend on whether these are asked for. So they have a budget for
//! entities of their own, and what is wrong with them is no fault of the page.

use alloc::borrow::Cow;
use alloc::string::String;

use quick_xml::events::BytesStart;

use super::entities::Entities;
use crate::corpus::documents::links::Linking;

pub struct LinkTags<'d> {
    pub entities: Entities<'d>,
    pub wants_links: bool,
    pub linking: Linking,
}

impl LinkTags<'_> {
    /// Takes the `tag` of an element of XHTML that has the local `name`, and is in no template. So
    /// many `styles` have come before it.
    pub fn add(&mut self, name: &str, tag: &BytesStart<'_>, styles: usize) {
        match name {
            "link" if self.wants_links => {
                self.linking.add(|name| attribute(&mut self.entities, tag, name));
            }
            "base" if self.linking.base.is_none() => {
                if let Some(href) = attribute(&mut self.entities, tag, "href") {
                    self.linking.set_base(href.into_owned(), styles);
                }
            }
            _ => {}
        }
    }

    pub fn media(&mut self, tag: &BytesStart<'_>) -> Option<Cow<'static, str>> {
        attribute(&mut self.entities, tag, "media")
    }
}

/// The normalized value of the first attribute of `tag` that is called `name`.
fn attribute(
    entities: &mut Entities<'_>,
    tag: &BytesStart<'_>,
    name: &str,
) -> Option<Cow<'static, str>> {
    let found = tag.html_attributes().with_checks(false).flatten().find(|it| it.key.0 == name)?;
    let mut value = String::new();
    entities.normalize(&found.value, 0, &mut value, &mut None).ok()?;
    Some(value.into())
}
