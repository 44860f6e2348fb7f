From Polycheck Require Import Orbit.Statement.
(* A ReLU network with two hidden layers computes the maximum. A matrix has a row for each neuron; no bias is needed. *)
Definition weighted (weights inputs : list R) : R := sum (combine weights inputs) (fun '(w, y) => w * y).
Definition relu_layer (W : list (list R)) (inputs : list R) := map (fun row => Rmax (weighted row inputs) 0) W.
Definition two_hidden_layers_compute_maximum (n : nat) : Prop :=
  exists (W1 W2 : list (list R)) (w3 : list R),
    Forall (fun row => length row = n) W1 /\ Forall (fun row => length row = length W1) W2 /\ length w3 = length W2 /\
    forall x : nat -> R, weighted w3 (relu_layer W2 (relu_layer W1 (map x (seq 0 n)))) = maximum n x.
