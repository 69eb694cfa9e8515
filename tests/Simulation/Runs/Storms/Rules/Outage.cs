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

    public bool HasUnknownEnd => Faults.Exists(fault => fault.Repair is null);

    /// <summary>When the latest of its known repairs ends.</summary>
    public decimal Due => Faults.Max(fault => (decimal)fault.Time + (decimal)(fault.Repair ?? 0));

    /// <summary>Its end, or while it lasts the end that the plan should go by.</summary>
    public decimal To => (decimal?)Repair?.Time ?? ExpectedBefore(long.MaxValue);

    public decimal ExpectedBefore(long sequence) => Faults.Concat(Estimates).Where(news => news.Sequence < sequence)
        .Max(news => (decimal?)news.Until ?? ((decimal)news.Time + (decimal)news.Repair!));

    public static List<Outage> AllIn(IEnumerable<RunEvent> events)
    {
        List<Outage> outages = [];
        foreach (var happening in events.Where(happening => happening is { Kind: EventKind.Failed or EventKind.Repaired } or { Kind: EventKind.Estimated, Job: null }))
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
}
