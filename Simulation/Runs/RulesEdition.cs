namespace PetNMA.Simulation.Runs;

/// <summary>
/// A replay gives a run its stored inputs again, so a rule that is corrected would change a user's past. Each correction therefore
/// belongs to an edition, which is stored with the run. An older run moves on to the latest when its next search is answered.
/// </summary>
internal enum RulesEdition
{
    /// <summary>Work waits for its planned start, and any plan with no worse an objective is adopted.</summary>
    First,

    /// <summary>Work starts as soon as its job and its machine are ready, and a tie in the objective goes by the other figure.</summary>
    Second,
}
