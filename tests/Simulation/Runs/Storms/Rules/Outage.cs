using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>One stretch for which a machine is down: the faults in it, and the repair that ended it if one has.</summary>
internal sealed class Outage(RunEvent firstFault)
{
    public List<RunEvent> Faults { get; } = [firstFault];

    public RunEvent? Repair { get; private set; }

    public string Machine => Faults[0].Machine!;

    public decimal From => (decimal)Faults[0].Time;

    public List<RunEvent> Estimates { get; } = [];

    public List<RunEvent> Corrections { get; } = [];

    /// <summary>What says when it ends: the latest correction, which overrules all before it, and the faults since.</summary>
    public IEnumerable<RunEvent> Standing => Since(Faults.Concat(Corrections), long.MaxValue);

    public bool HasUnknownEnd => Standing.Any(news => news.Repair is null);

    /// <summary>When the latest of its known repairs ends.</summary>
    public decimal Due => Standing.Max(news => (decimal)news.Time + (decimal)(news.Repair ?? 0));

    /// <summary>Its end, or while it lasts the end that the plan should go by.</summary>
    public decimal To => (decimal?)Repair?.Time ?? ExpectedBefore(long.MaxValue);

    public decimal ExpectedBefore(long sequence) =>
        Since(Faults.Concat(Estimates).Concat(Corrections), sequence).Max(news => (decimal?)news.Until ?? ((decimal)news.Time + (decimal)news.Repair!));

    public static List<Outage> AllIn(IEnumerable<RunEvent> events)
    {
        List<Outage> outages = [];
        foreach (var happening in events.Where(happening =>
            happening is { Kind: EventKind.Failed or EventKind.Repaired or EventKind.RepairCorrected } or { Kind: EventKind.Estimated, Job: null }))
        {
            var open = outages.FindLast(outage => outage.Repair is null && outage.Machine == happening.Machine);
            if (happening.Kind == EventKind.Repaired)
            {
                open?.Repair = happening;
            }
            else if (happening.Kind == EventKind.Estimated)
            {
                open?.Estimates.Add(happening);
            }
            else if (happening.Kind == EventKind.RepairCorrected)
            {
                open?.Corrections.Add(happening);
            }
            else if (open is null)
            {
                outages.Add(new Outage(happening));
            }
            else
            {
                open.Faults.Add(happening);
            }
        }

        return outages;
    }

    public override string ToString() => $"the outage of {Machine} from {From} to {To}";

    private IEnumerable<RunEvent> Since(IEnumerable<RunEvent> news, long before) =>
        news.Where(each => each.Sequence < before && !Corrections.Exists(later => later.Sequence > each.Sequence && later.Sequence < before));
}
