package org.tbdynamics.io.sbml;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.internal.util.text.Names;

/**
 * Checks a document's elements, attributes and ids against the subset of SBML that is supported. Whatever the importer
 * would not honour is an error, with its name and line. {@link MathReader} checks the formulas.
 */
final class SbmlValidator {
    private static final Pattern ID = Pattern.compile("[A-Za-z_]\\w*+");
    private static final Pattern PACKAGE = Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d+/(\\w+)/.*");

    /** For each element, its children, and after the bar the attributes that bear on the mathematics. */
    private static final Map<String, List<Set<String>>> GRAMMAR = Stream.of(
                    "sbml: model | level version",
                    "model: listOfFunctionDefinitions listOfCompartments listOfSpecies listOfParameters "
                            + "listOfRules listOfInitialAssignments listOfConstraints listOfReactions listOfEvents "
                            + "| conversionFactor",
                    "listOfFunctionDefinitions: functionDefinition |",
                    "functionDefinition: math | id",
                    "listOfCompartments: compartment |",
                    "compartment: | id size spatialDimensions constant",
                    "listOfSpecies: species |",
                    "species: | id compartment initialAmount initialConcentration hasOnlySubstanceUnits "
                            + "boundaryCondition constant conversionFactor",
                    "listOfParameters: parameter |",
                    "parameter: | id name value constant",
                    "listOfInitialAssignments: initialAssignment |",
                    "initialAssignment: math | symbol",
                    "listOfRules: assignmentRule rateRule |",
                    "assignmentRule: math | variable",
                    "rateRule: math | variable",
                    "listOfConstraints: constraint |",
                    "constraint: math |",
                    "listOfReactions: reaction |",
                    "reaction: listOfReactants listOfProducts kineticLaw | id",
                    "listOfReactants: speciesReference |",
                    "listOfProducts: speciesReference |",
                    "speciesReference: stoichiometryMath | id species stoichiometry constant",
                    "stoichiometryMath: math |",
                    "kineticLaw: math listOfParameters listOfLocalParameters |",
                    "listOfLocalParameters: localParameter |",
                    "localParameter: | id name value",
                    "listOfEvents: event |",
                    "event: trigger delay priority listOfEventAssignments | id useValuesFromTriggerTime",
                    "trigger: math | initialValue persistent",
                    "delay: math |",
                    "priority: math |",
                    "listOfEventAssignments: eventAssignment |",
                    "eventAssignment: math | variable")
            .map(rule -> rule.split("[:|]", -1))
            .collect(Collectors.toMap(parts -> parts[0], parts -> List.of(words(parts[1]), words(parts[2]))));

    private static final Set<String> IGNORED_ELEMENTS =
            words("notes annotation message listOfUnitDefinitions listOfCompartmentTypes "
                    + "listOfSpeciesTypes listOfModifiers");
    private static final Set<String> IGNORED_ATTRIBUTES =
            words("id name metaid sboTerm units substanceUnits timeUnits volumeUnits areaUnits "
                    + "lengthUnits extentUnits spatialSizeUnits compartmentType speciesType outside charge "
                    + "reversible fast compartment");
    private static final Set<String> NUMBERS =
            words("size spatialDimensions initialAmount initialConcentration value stoichiometry");
    private static final Set<String> FLAGS =
            words("constant hasOnlySubstanceUnits boundaryCondition useValuesFromTriggerTime initialValue persistent");
    private static final Set<String> REQUIRED = words("id compartment species symbol variable");
    private static final Set<String> ONLY_LEVEL_3 =
            words("listOfLocalParameters priority conversionFactor initialValue");

    /** The attributes that Level 3 requires, with their defaults in Level 2. */
    private static final Map<String, Boolean> ASSUMED = new TreeMap<>(Map.of(
            "hasOnlySubstanceUnits",
            false,
            "boundaryCondition",
            false,
            "useValuesFromTriggerTime",
            true,
            "initialValue",
            true,
            "persistent",
            true));

    final Set<String> ids = new HashSet<>();
    final Set<String> warnings = new LinkedHashSet<>();
    final Xml model;
    final boolean isLevel3;
    private final Xml root;
    /** Whether a formula or a trigger may be left out, as only Level 3 Version 2 allows. */
    private final boolean lenient;

    SbmlValidator(Xml root) {
        this.root = root;
        if (!root.name.equals("sbml")) {
            throw root.refusal("this is not SBML: it starts with <" + Names.shorten(root.name) + ">");
        }
        String level = root.require("level").strip();
        String version = root.require("version").strip();
        if (!(level + " " + version).matches("2 [1-5]|3 [12]")) {
            throw root.unsupported("SBML Level " + Names.shorten(level + " Version " + version)
                    + " is not supported; Levels 2 and 3 are");
        }
        isLevel3 = level.equals("3");
        lenient = isLevel3 && version.equals("2");
        String namespace = "http://www.sbml.org/sbml/level" + level
                + (!isLevel3 && version.equals("1") ? "" : "/version" + version) + (isLevel3 ? "/core" : "");
        if (!root.namespace.equals(namespace)) {
            throw root.refusal("the namespace of this level and version is " + namespace + ", not '"
                    + Names.shorten(root.namespace) + "'");
        }
        root.attributes.keySet().stream()
                .filter(key -> key.endsWith(" required") && root.flag(key, false))
                .map(key -> packageName(key.substring(0, key.lastIndexOf(' '))))
                .filter(name -> !name.equals("l3v2extendedmath"))
                .findFirst()
                .ifPresent(name -> {
                    throw root.unsupported("the required package '" + name + "' is not supported");
                });
        model = root.first("model").orElseThrow(() -> root.refusal("the document has no <model>"));
        checkElement(root, ids);
    }

    private void checkElement(Xml element, Set<String> taken) {
        List<Set<String>> rule = Objects.requireNonNull(GRAMMAR.get(element.name));
        checkAttributes(element, rule.get(1), taken);
        Set<String> seen = new HashSet<>();
        Set<String> scope = element.name.equals("kineticLaw") ? new HashSet<>() : taken;
        for (Xml child : element.children) {
            boolean math = child.name.equals("math");
            if (!math && !child.namespace.equals(root.namespace)) {
                if (!root.attributes.containsKey(child.namespace + " required")) {
                    throw child.unsupported("<" + child.name + "> belongs to '" + packageName(child.namespace)
                            + "', which is not supported, and not declared as an optional package");
                }
            } else if (child.name.equals("algebraicRule")) {
                throw child.unsupported("an algebraic rule (algebraicRule) is not supported");
            } else if (!IGNORED_ELEMENTS.contains(child.name)) {
                if (!rule.get(0).contains(child.name) || !suitsLevel(element, child.name)) {
                    throw child.refusal("<" + Names.shorten(child.name) + "> does not belong in <" + element.name
                            + "> at this level of SBML");
                }
                if (!element.name.startsWith("listOf") && !seen.add(child.name)) {
                    throw child.refusal("<" + element.name + "> has a second <" + child.name + ">");
                }
                if (!math) {
                    checkElement(child, scope);
                }
            }
        }
        String needed = element.name.equals("event") ? "trigger" : "math";
        boolean present = needed.equals("math") ? element.math().isPresent() : seen.contains(needed);
        if (!present
                && !lenient
                && !element.name.equals("kineticLaw")
                && rule.get(0).contains(needed)) {
            throw element.refusal("<" + element.name + "> lacks its <" + needed + ">");
        }
    }

    private boolean suitsLevel(Xml parent, String part) {
        return isLevel3
                ? !part.equals("stoichiometryMath")
                        && !(parent.name.equals("kineticLaw") && part.equals("listOfParameters"))
                : !ONLY_LEVEL_3.contains(part);
    }

    private void checkAttributes(Xml element, Set<String> meaningful, Set<String> taken) {
        if (element.flag("fast", false)) {
            throw element.unsupported("the fast reaction '" + element.get("id", "") + "' is not supported");
        }
        if (element.attributes.containsKey("initialAmount") && element.attributes.containsKey("initialConcentration")) {
            throw element.refusal(
                    "species '" + element.get("id", "") + "' has both an initial amount and an initial concentration");
        }
        boolean needsNoId = element.name.equals("event") || element.name.equals("speciesReference");
        meaningful.stream()
                .filter(key -> REQUIRED.contains(key) && !(needsNoId && key.equals("id")))
                .sorted()
                .forEach(element::require);
        element.attributes.keySet().forEach(key -> {
            if (meaningful.contains(key) && suitsLevel(element, key)) {
                if (NUMBERS.contains(key)) {
                    element.number(key);
                } else if (FLAGS.contains(key)) {
                    element.flag(key, false);
                }
            } else if (!key.contains(" ") && !IGNORED_ATTRIBUTES.contains(key)) {
                throw element.refusal(
                        "in <" + element.name + ">, " + Names.unknown("attribute", key, new TreeSet<>(meaningful)));
            }
        });
        ASSUMED.forEach((key, value) -> {
            if (isLevel3 && meaningful.contains(key) && !element.attributes.containsKey(key)) {
                warnings.add("'" + key + "' is unset in some <" + element.name + ">, and is taken as " + value);
            }
        });
        if (meaningful.contains("id") && element.attributes.containsKey("id")) {
            checkId(element, taken);
        }
    }

    private static void checkId(Xml element, Set<String> taken) {
        String id = element.require("id").strip();
        if (!ID.matcher(id).matches() || !taken.add(id)) {
            throw element.refusal("the id '" + Names.shorten(id)
                    + (taken.contains(id) ? "' is used twice" : "' is not one: use ASCII letters, digits and '_'"));
        }
    }

    private static String packageName(String namespace) {
        Matcher name = PACKAGE.matcher(namespace);
        return name.matches() ? name.group(1) : Names.shorten(namespace);
    }

    private static Set<String> words(String text) {
        return text.isBlank() ? Set.of() : Set.of(text.strip().split(" ", -1));
    }
}
