using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A start, and the end or failure that followed it if one has.</summary>
internal sealed record Attempt(RunEvent Start, RunEvent? Stop)
{
    public string Job => Start.Job!;

    public int Index => Start.Index!.Value;

    public string Machine => Start.Machine!;

    public decimal From => (decimal)Start.Time;

    public decimal To => Stop is null ? decimal.MaxValue : (decimal)Stop.Time;

    public bool IsDone => Stop?.Kind == EventKind.Ended;

    public bool IsLost => Stop?.Kind == EventKind.Failed;

    public static List<Attempt> AllIn(IEnumerable<RunEvent> events)
    {
        List<Attempt> attempts = [];
        foreach (var happening in events.Where(happening => happening.Job is not null))
        {
            if (happening.Kind == EventKind.Started)
            {
                attempts.Add(new Attempt(happening, null));
            }
            else if (attempts.FindLastIndex(open => open.Stop is null && (open.Job, open.Index, open.Machine) == (happening.Job, happening.Index, happening.Machine))
                is >= 0 and var position)
            {
                attempts[position] = attempts[position] with { Stop = happening };
            }
        }

        return attempts;
    }

    public override string ToString() => $"{Job}[{Index}] on {Machine} from {From} to {Stop?.Time}";
}
