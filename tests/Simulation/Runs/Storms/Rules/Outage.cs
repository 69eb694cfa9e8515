using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>One stretch for which a machine is down: the faults in it, and the repair that ended it if one has.</summary>
internal sealed class Outage(RunEvent firstFault)
{
    public List<RunEvent> Faults { get; } = [firstFault];

    public RunEvent? Repair { get; private set; }

    public string Machine => Faults[0].Machine!;

    public decimal From => (decimal)Faults[0].Time;

    /// <summary>When the latest of its repairs ends.</summary>
    public decimal Due => Faults.Max(fault => (decimal)fault.Time + (decimal)fault.Repair!);

    public decimal To => Repair is null ? Due : (decimal)Repair.Time;

    public static List<Outage> AllIn(IEnumerable<RunEvent> events)
    {
        List<Outage> outages = [];
        foreach (var happening in events.Where(happening => happening.Kind is EventKind.Failed or EventKind.Repaired))
        {
            var open = outages.FindLast(outage => outage.Repair is null && outage.Machine == happening.Machine);
            if (happening.Kind == EventKind.Repaired)
            {
                open?.Repair = happening;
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
