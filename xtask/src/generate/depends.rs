//! The registry's `depends` expressions, such as `(VK_KHR_a,VK_VERSION_1_2)+VK_KHR_b`.

use super::registry::{Origin, Registry};

/// Whether Kiln supports what an expression asks for.
pub fn is_met(registry: &Registry, mut expression: &str) -> bool {
    evaluate(&mut expression, &|name| is_supported_in_some_form(registry, name))
}

/// The extension or version that an extension was promoted to stands in for it.
fn is_supported_in_some_form(registry: &Registry, name: &str) -> bool {
    let promoted = registry.extension(name).ok().and_then(|extension| extension.promotedto.as_deref());
    Origin::parse(name).is_supported() || promoted.is_some_and(|name| is_supported_in_some_form(registry, name))
}

/// Reads up to a closing parenthesis. `+` is "and", `,` is "or", and they bind from left to right.
fn evaluate(text: &mut &str, is_true: &dyn Fn(&str) -> bool) -> bool {
    let mut value = evaluate_operand(text, is_true);
    while let Some((operator, rest)) = text.split_at_checked(1) {
        *text = rest;
        match operator {
            "+" => value &= evaluate_operand(text, is_true),
            "," => value |= evaluate_operand(text, is_true),
            _ => break,
        }
    }
    value
}

fn evaluate_operand(text: &mut &str, is_true: &dyn Fn(&str) -> bool) -> bool {
    if let Some(rest) = text.strip_prefix('(') {
        *text = rest;
        return evaluate(text, is_true);
    }
    let (name, rest) = text.split_at(text.find(['+', ',', ')']).unwrap_or(text.len()));
    *text = rest;
    is_true(name)
}

#[cfg(test)]
mod tests {
    use anyhow::Result;

    use super::*;
    use crate::generate::supported::EXTENSIONS;

    #[test]
    fn operators_bind_from_left_to_right() {
        let value = |mut expression| evaluate(&mut expression, &|name| name == "yes");
        assert_eq!(["yes,no+no", "yes,(no+no)", "(no,yes)+yes", "no+yes"].map(value), [false, true, true, false]);
    }

    #[test]
    fn a_promoted_form_meets_a_dependency() -> Result<()> {
        let registry = Registry::load()?;
        // Kiln has neither by name. It has the first as `VK_KHR_draw_indirect_count`.
        assert!(is_met(&registry, "VK_AMD_draw_indirect_count"));
        assert!(!is_met(&registry, "VK_NV_ray_tracing"));
        Ok(())
    }

    #[test]
    fn each_extension_comes_with_what_it_depends_on_and_with_its_promoted_form() -> Result<()> {
        let registry = Registry::load()?;
        for name in EXTENSIONS {
            let extension = registry.extension(name)?;
            for needed in extension.depends.iter().chain(&extension.promotedto) {
                assert!(is_met(&registry, needed), "{name} lacks {needed}");
            }
        }
        Ok(())
    }
}
