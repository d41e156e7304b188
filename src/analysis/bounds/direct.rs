//! The guaranteed bound by its definition: what is injected into each unknown at each node is
//! followed as a disturbance of its own, and the sizes of all are added up.

use super::injected::InjectedErrors;
use crate::analysis::linearised::KernelUse;
use crate::analysis::propagation::Propagation;

/// Disturbances advance side by side in groups of about this many. A group shares each row of the
/// kernel, but it also works on those of its members that have not started yet.
const GROUP_SIZE: usize = 64;

pub(super) fn bound(run: Propagation, injected: &InjectedErrors) -> Vec<f64> {
    let unknowns = injected.unknowns();
    let nodes_per_group = GROUP_SIZE.div_ceil(unknowns);
    let mut linearised = run.linearised(KernelUse::Shared);
    let mut groups = Vec::new();
    let mut bound = vec![0.0; run.paths.reach];
    for node in run.nodes() {
        linearised.move_to(node);

        let newest = (node - 1) / nodes_per_group;
        let first_column = (node - 1) % nodes_per_group * unknowns;
        groups.resize_with(newest + 1, || linearised.disturbances(nodes_per_group * unknowns));
        for i in 0..unknowns {
            groups[newest].incoming[i][first_column + i] = injected.size(&linearised, node, i);
        }

        for group in &mut groups {
            linearised.arrive(group);
            let reported = &group.errors[run.setup.problem.component];
            bound[node] += reported.iter().map(|error| error.abs()).sum::<f64>();
            linearised.depart(group);
        }
    }
    bound
}
