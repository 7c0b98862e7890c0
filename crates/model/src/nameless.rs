//! Taking students' names out of a term, so that nothing which is made from it can have one.

use std::collections::HashSet;

use crate::Instance;

/// What the reason of a rule on one person's classes starts with. Their name follows.
pub const CLASSES_OF: &str = "they are classes of ";

impl Instance {
    /// Calls every student `nameless`, in their rules and needs too. The parts of a group are not people.
    pub fn hide_students(&mut self, nameless: &str) {
        let people = self.students.iter_mut().filter(|student| student.group.is_none());
        let names: HashSet<String> = people.map(|it| std::mem::replace(&mut it.name, nameless.to_owned())).collect();
        let hide = |name: &mut String| {
            if names.contains(name) {
                nameless.clone_into(name);
            }
        };
        for rule in &mut self.rules {
            if rule.reason.strip_prefix(CLASSES_OF).is_some_and(|name| names.contains(name)) {
                rule.reason = format!("{CLASSES_OF}{nameless}");
            }
        }
        let additions = self.additions_mut();
        additions.set_rules_mut().iter_mut().for_each(|rule| hide(&mut rule.person));
        additions.access_mut().needs_mut().for_each(|need| hide(&mut need.person));
    }
}
