using PetNMA.Client.Shell;
using PetNMA.Shared.Forecasts;

namespace PetNMA.Client.Forecasts;

/// <summary>Tells a chain in one line for each kind of link.</summary>
/// <param name="expectedEnd">Where it differs from the planned end, which is the one that the chain explains.</param>
internal sealed class ChainWords(JobChain chain, Instants instants, double? expectedEnd = null)
{
    public string Title => End > chain.Due
        ? $"Why {(chain.Done ? "was" : "is")} {chain.Job} late?"
        : $"What {(chain.Done ? "set" : "sets")} the end of {chain.Job}?";

    public string Verdict => expectedEnd is null
        ? $"It {(chain.Done ? "ended" : "ends")} at {instants.WithUnit(End)}{Lateness}. {Origin}"
        : $"It is expected to end at {instants.WithUnit(End)}{Lateness}. If all goes as planned it ends at {instants.WithUnit(chain.End)}. {Origin}";

    private double End => expectedEnd ?? chain.End;

    private string Lateness => chain.Due is not { } due ? ""
        : End == due ? ", just when it is due"
        : $", {Length(Math.Abs(End - due))} {(End > due ? "after" : "before")} its due date";

    private string Origin => chain.Links[0] is { Kind: LinkKind.Release, Start: > 0 } first
        ? $"The time since {(first.Job == chain.Job ? "its release" : $"the release of {first.Job}")} at {instants.WithUnit(first.Start)}:"
        : "The time until then:";

    public string Length(double time) => Numbers.Time(time, instants.Unit);

    public string Line(LinkKind kind)
    {
        var links = chain.Links.Where(link => link.Kind == kind).ToList();
        var (jobs, machines) = (Names(links, link => link.Job), Names(links, link => link.Machine));
        var (what, detail) = kind switch
        {
            LinkKind.Work => ("its own work", $" on {machines}"),
            LinkKind.OtherWork => ("work that goes first", $": {jobs}, on {machines}"),
            LinkKind.Lost => ("work lost to faults", $": {jobs}, on {machines}"),
            LinkKind.Repair => ("waiting for repairs", links is [var only] ? $": {machines}, from {instants.Text(only.Start)} to {instants.Text(only.End)}" : $": {machines}"),
            LinkKind.Setup => ("setups", $" on {machines}"),
            LinkKind.Transport => ("transport", $" to {machines}"),
            LinkKind.Rest => ("prescribed waits", $" after {machines}"),
            LinkKind.NoWorker => ("no one to run it", $": {machines}"),
            LinkKind.Tool => ("waiting for a tool or fixture", $": {Names(links, link => link.Tool ?? link.Machine)}"),
            LinkKind.Component => ("making its components", $": {jobs}, on {machines}"),
            LinkKind.NextLoad => ("waiting for the next load", $" of {machines}"),
            LinkKind.Break => ("breaks between shifts", ""),
            LinkKind.Stop => ("planned stops", $" of {machines}"),
            LinkKind.Frozen => ("waiting while the plan is kept", $": {jobs}"),
            LinkKind.Wait => ("waiting for a planned start", $": {jobs}"),
            _ => ("waiting behind jobs or faults that the run no longer lists", ""),
        };
        return what + (links.Count > 0 ? detail : "")
            + (links.Exists(link => link.Estimated == true) ? " (estimated)" : "")
            + (links.FindAll(link => link.Pinned == true) is [_, ..] pinned ? $"; pinned to {Names(pinned, link => link.Machine)}" : "");
    }

    /// <summary>Those that take the most time first.</summary>
    private static string Names(List<ChainLink> links, Func<ChainLink, string> nameOf) =>
        Shell.Names.Listed(links.GroupBy(nameOf).OrderByDescending(alike => alike.Sum(link => link.End - link.Start)).Select(alike => alike.Key));
}
