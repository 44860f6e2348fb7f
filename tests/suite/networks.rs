//! Networks in YAML and JSON, and `--equals`.

use crate::run::{Folder, check, piped, replayed_status};

pub const MAX2: &str = r#"{"N": 2, "first_layer": [["1", "-1"], [0, 1], [0, -1]],
    "second_layer": [[1, 1, -1], [-1, -1, 1]], "output": ["1", -1.0]}"#;

/// Clamps x to [0, 1], in three hidden layers.
const CLAMP: &str = "variables: [x]\nlayers:\n- {weights: [[1]]}\n- {weights: [[-1]], biases: [1]}\n- {weights: [[2]]}\n- {weights: [-1/2], biases: 1}\n";

#[test]
fn a_network_claims_the_maximum() {
    assert_eq!(replayed_status(MAX2), 0);
    assert_eq!(replayed_status(MAX2.replace("-1.0", "1")), 1);
    piped(&["-", "--multiple", "2"], MAX2.replace(r#"["1", -1.0]"#, "[2, -2]")).exits(0);
}

#[test]
fn equals_takes_an_expression_or_a_network() {
    check(CLAMP).exits(1);
    check(format!("{CLAMP}equals: min(max(x, 0), 1)")).exits(0);
    piped(&["-", "--equals", "relu(x) - relu(x - 1)"], CLAMP).exits(0);
    piped(&["-", "--equals", "-min(-x1, -x2)"], MAX2).exits(0);
    piped(&["-", "--equals", "max(x1, x3)"], MAX2).exits(2).says("in --equals `max(x1, x3)`: unknown name `x3`");
    let folder = Folder::new();
    let shallow =
        folder.with("shallow.yaml", "n: 1\nlayers: [{weights: [[1], [1]], biases: [0, -1]}, {weights: [[1, -1]]}]");
    piped(&["-", "--equals", &shallow], CLAMP).exits(0);
    piped(&["-", "--equals", &shallow], CLAMP.replace("biases: 1", "biases: 2")).exits(1);
    piped(&["-", "--equals", &shallow], MAX2).exits(2).says("2 and 1 inputs");
    piped(&["-", "--equals", "absent.yaml"], MAX2).exits(2).says("cannot read");
    assert_eq!(piped(&["eval", "-", "--equals", &shallow, "--at", "1/3", "--json"], CLAMP).json()["right"], "1/3");
}

#[test]
fn options_that_would_do_nothing_are_refused() {
    let claim = "{variables: [x], claim: x = x}";
    for option in [["--equals", "x"], ["--multiple", "2"], ["--sum-over", "distinct"]] {
        piped(&["-", option[0], option[1]], claim).exits(2).says("applies to");
    }
}

#[test]
fn shapes_and_unknown_parts_are_refused() {
    check(MAX2.replace("[0, 1]", "[0, 1, 2]")).exits(2).says("this row has 3 weights");
    check(MAX2.replace("\"N\": 2,", "\"N\": 2, \"first_bias\": [1, 0, 0],")).exits(2).says("may change the network");
    check(MAX2.replace("\"N\": 2,", "\"N\": 2, \"found_by\": \"search\",")).exits(0);
    check(MAX2.replace("\"N\": 2,", "\"N\": 2, \"b1\": [1, 0, 0],")).exits(2).says("may change the network");
    check(MAX2.replace("\"N\": 2,", "\"N\": 2, \"equal\": \"x1\",")).exits(2).says("did you mean `equals`");
    check("n: 1\nlayers: [{weights: [[1], [2]]}]").exits(2).says("2 outputs");
}
