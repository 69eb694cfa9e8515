using PetNMA.Simulation.Scheduling.Dispatch;
using PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Scheduling.Paper;
using PetNMA.Simulation.Scheduling.Stochastic;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Every policy, by the name that users give it.</summary>
internal static class Policies
{
    public const string Default = "memetic";

    /// <summary>One line for each policy, the default first.</summary>
    public static PolicyCatalog Catalog { get; } = new(
    [
        new(Default, "Searches for the best plan at each fault", _ => new StochasticPolicy(new MemeticPolicy())) { Searches = true },
        PaperPolicy.Definition,
        new("right-shift", "Waits for the repair, and changes nothing else", _ => new RightShiftPolicy(firstPlanner: new MemeticPolicy())) { Searches = true, OnlyRepairs = true },
        new("partial", "Plans again only the operations that a disturbance reaches", _ => new PartialPolicy()) { Searches = true, OnlyRepairs = true },
        RulePolicy.Define("spt", "Starts the shortest operation first", Rules.Spt),
        RulePolicy.Define("lpt", "Starts the longest operation first", Rules.Lpt),
        RulePolicy.Define("mrwt", "Starts the job with the most work to come first", Rules.Mrwt),
        RulePolicy.Define("edd", "Starts the job with the earliest due date first", Rules.Edd),
        RulePolicy.Define("cr", "Starts the job with the lowest critical ratio first", Rules.Cr),
        RulePolicy.Define("atc", "Starts the job with the highest apparent tardiness cost first", Rules.Atc),
        RulePolicy.Define("mslack", "Starts the job with the least slack first", Rules.Mslack),
        new("bottleneck", "Sequences the most critical machines first", _ => new BottleneckPolicy()),
    ]);

    public static IReadOnlyList<string> Names => Catalog.Names;

    public static IPolicy Named(string name, PolicyOptions? options = null) => Catalog.Create(name, options ?? PolicyOptions.None);
}
