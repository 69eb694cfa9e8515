using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A start, and the end or failure that followed it if one has.</summary>
/// <param name="Resumes">In this shop a failure only suspends work.</param>
/// <param name="Earlier">The attempt that it goes on from, after a repair.</param>
internal sealed record Attempt(RunEvent Start, RunEvent? Stop, bool Resumes, Attempt? Earlier)
{
    public string Job => Start.Job!;

    public int Index => Start.Index!.Value;

    public string Machine => Start.Machine!;

    public decimal From => (decimal)Start.Time;

    public decimal To => Stop is null ? decimal.MaxValue : (decimal)Stop.Time;

    public bool IsDone => Stop?.Kind == EventKind.Ended;

    public bool IsLost => Stop?.Kind == EventKind.Failed && !Resumes;

    public Attempt First => Earlier?.First ?? this;

    public static List<Attempt> AllIn(IEnumerable<RunEvent> events, bool resumes)
    {
        List<Attempt> attempts = [];
        foreach (var happening in events.Where(happening => happening is { Job: not null, Kind: EventKind.Started or EventKind.Ended or EventKind.Failed }))
        {
            var latest = attempts.FindLastIndex(attempt => (attempt.Job, attempt.Index) == (happening.Job, happening.Index));
            if (happening.Kind == EventKind.Started)
            {
                attempts.Add(new Attempt(happening, null, resumes, resumes && latest >= 0 ? attempts[latest] : null));
            }
            else if (latest >= 0 && attempts[latest].Stop is null && attempts[latest].Machine == happening.Machine)
            {
                attempts[latest] = attempts[latest] with { Stop = happening };
            }
        }

        return attempts;
    }

    /// <summary>The work done by an instant, with that of the attempts that it goes on from.</summary>
    public decimal WorkBy(decimal instant, WorkingTime hours) => hours.Work(From, Math.Min(To, instant)) + (Earlier?.WorkBy(instant, hours) ?? 0);

    public override string ToString() => $"{Job}[{Index}] on {Machine} from {From} to {Stop?.Time}";
}
