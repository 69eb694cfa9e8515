using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Exports;

internal enum EntryKind
{
    Operation,
    Setup,
    Transport,
    Lost,
    Repair,
}

/// <summary>One stretch of time on a machine, or on the way to it.</summary>
/// <param name="Work">Its length without its pauses.</param>
internal sealed record Entry(EntryKind Kind, string Machine, string? Job, int? Index, double Start, double End, double Work)
{
    public IReadOnlyList<Period>? Segments { get; init; }

    public OperationState? State { get; init; }

    /// <summary>Who is there, in their order.</summary>
    public string? Crew { get; init; }

    /// <summary>For the part of an operation that was finished before a fault.</summary>
    public int? Pieces { get; init; }
}

internal sealed record JobLabels(string? Part, int? Quantity, string? Customer, IReadOnlyList<JobStep>? Steps)
{
    public static JobLabels None { get; } = new(null, null, null, null);

    public JobStep? StepAt(int? index) => Steps?.FirstOrDefault(step => step.Index == index);
}

/// <summary>A plan or a history as every export wants it: what each machine does, in order.</summary>
internal sealed record Timesheet(string Title, string TimeUnit, Epoch? Epoch, IReadOnlyList<string> Machines, IReadOnlyList<Entry> Entries)
{
    public IReadOnlyDictionary<string, double> DueDates { get; init; } = new Dictionary<string, double>();

    /// <summary>By job. Empty unless one of them differs from the planned end.</summary>
    public IReadOnlyDictionary<string, double> ExpectedEnds { get; init; } = new Dictionary<string, double>();

    public IReadOnlyList<MachineBreaks> Calendars { get; init; } = [];

    public IReadOnlyDictionary<string, JobLabels> Labels { get; init; } = new Dictionary<string, JobLabels>();

    /// <summary>The machines on which all that starts together is one load.</summary>
    public IReadOnlyList<string> Ovens { get; init; } = [];

    /// <summary>The machines that do any number of operations at once.</summary>
    public IReadOnlyList<string> Suppliers { get; init; } = [];

    public ILookup<string, Entry> ByMachine => Entries.OrderBy(entry => (entry.Start, entry.End)).ToLookup(entry => entry.Machine);

    public JobLabels LabelsOf(Entry entry) => entry.Job is null ? JobLabels.None : Labels.GetValueOrDefault(entry.Job, JobLabels.None);

    public static Timesheet OfPlan(Shop shop, Plan plan)
    {
        var until = SimTime.FromUnits(plan.Makespan);
        MachineBreaks[] calendars =
        [
            .. shop.Machines.Select(machine => new MachineBreaks(
                machine.Id, [.. machine.Calendar.Breaks(SimTime.Zero, until).Select(pause => new Period(pause.Start.Units, pause.End.Units))])),
        ];
        return new($"{shop.Name}: plan", shop.TimeUnit.Symbol, shop.Rules.Epoch, [.. shop.Machines.Select(machine => machine.Id)], [.. Planned(plan, calendars)])
        {
            DueDates = shop.Jobs.Where(job => job.Due is not null).ToDictionary(job => job.Id, job => job.Due!.Value.Units),
            Calendars = calendars,
            Labels = shop.Jobs.ToDictionary(
                job => job.Id, job => new JobLabels(job.Part, job.Quantity > 1 ? job.Quantity : null, job.Customer, JobSteps.Of(job))),
            Ovens = [.. shop.Machines.Where(machine => machine.Batch is not null).Select(machine => machine.Id)],
            Suppliers = [.. shop.Machines.Where(machine => machine.IsUnlimited).Select(machine => machine.Id)],
        };
    }

    /// <summary>Every operation, with the pieces made before a fault, the setups that have begun and those to come.</summary>
    public static Timesheet OfPlan(RunSnapshot run) =>
        Of(run, "plan", Planned(run.Plan, run.Calendars).Concat(Begun(run).Where(entry => entry.Kind is EntryKind.Setup or EntryKind.Operation))) with
        {
            ExpectedEnds = run.Jobs.Any(job => job.ExpectedEnd is { } end && end != job.End)
                ? run.Jobs.ToDictionary(job => job.Id, job => job.ExpectedEnd ?? job.End) : [],
        };

    /// <summary>What has happened up to now. What is still under way is cut off there.</summary>
    public static Timesheet OfHistory(RunSnapshot run)
    {
        Entry[] entries =
        [
            .. run.Plan.Operations.Where(step => step.State != OperationState.Planned).Select(EntryOf),
            .. Begun(run),
            .. run.Interrupted.Select(lost => Between(EntryKind.Lost, lost.Machine, lost.Job, lost.Index, lost.Start, lost.End, run.Calendars)),
            .. run.Faults.Select(fault => Between(EntryKind.Repair, fault.Machine, null, null, fault.At, fault.At + fault.Repair ?? run.Time, [])),
        ];
        return Of(run, "history", entries.Select(entry => entry.End <= run.Time ? entry : CutAt(entry, run.Time)));
    }

    private static Timesheet Of(RunSnapshot run, string kind, IEnumerable<Entry> entries)
    {
        var epoch = run.Start is { } start
            ? new Epoch(start, TimeZoneInfo.FindSystemTimeZoneById(run.TimeZone!), Shops.TimeUnit.All.First(unit => unit.Symbol == run.TimeUnit).Seconds)
            : null;
        return new($"{run.Name}: {kind}", run.TimeUnit, epoch, [.. run.Machines.Select(machine => machine.Id)], [.. entries])
        {
            DueDates = run.Jobs.Where(job => job.Due is not null).ToDictionary(job => job.Id, job => job.Due!.Value),
            Calendars = run.Calendars,
            Labels = run.Jobs.ToDictionary(job => job.Id, job => new JobLabels(job.Part, job.Quantity, job.Customer, job.Steps)),
            Ovens = [.. run.Machines.Where(machine => machine.Batch is not null).Select(machine => machine.Id)],
            Suppliers = [.. run.Machines.Where(machine => machine.Unlimited is true).Select(machine => machine.Id)],
        };
    }

    private static IEnumerable<Entry> Planned(Plan plan, IReadOnlyList<MachineBreaks> calendars) =>
        from step in plan.Operations
        from entry in step.SetupStart is { } begins
            ? new[]
            {
                Attended(Between(EntryKind.Setup, step.Machine, step.Job, step.Index, begins, step.Start, calendars) with { State = step.State }, step.Crew),
                EntryOf(step),
            }
            : [EntryOf(step)]
        select entry;

    private static IEnumerable<Entry> Begun(RunSnapshot run) => run.Activities.Select(activity => Begun(activity, run));

    private static Entry Begun(Activity activity, RunSnapshot run)
    {
        var kind = activity switch
        {
            { Kind: ActivityKind.Transport } => EntryKind.Transport,
            { Kind: ActivityKind.Pieces } => EntryKind.Operation,
            _ => activity.Lost == true ? EntryKind.Lost : EntryKind.Setup,
        };
        var calendars = kind == EntryKind.Transport ? [] : run.Calendars;
        var entry = Attended(Between(kind, activity.Machine, activity.Job, activity.Index, activity.Start, activity.End, calendars), activity.Crew);
        return entry with { State = kind == EntryKind.Operation ? OperationState.Done : null, Pieces = activity.Pieces };
    }

    /// <summary>What is attended goes on only in its workers' turns.</summary>
    private static Entry Attended(Entry entry, IReadOnlyList<CrewTurn>? crew) => Within(crew, entry.Start, entry.End) is [_, ..] turns
        ? InPieces(entry with { Crew = NamesOf(turns) }, turns.ConvertAll(turn => new Period(turn.Start, turn.End)))
        : entry;

    private static List<CrewTurn> Within(IReadOnlyList<CrewTurn>? crew, double start, double end) =>
    [
        .. from turn in crew ?? []
           where turn.End > start && turn.Start < end
           select new CrewTurn(turn.Worker, Math.Max(turn.Start, start), Math.Min(turn.End, end)),
    ];

    private static string? NamesOf(List<CrewTurn> turns) => turns.Count == 0 ? null : string.Join(", ", turns.Select(turn => turn.Worker).Distinct());

    private static Entry EntryOf(PlannedOperation step) => InPieces(
        new Entry(EntryKind.Operation, step.Machine, step.Job, step.Index, step.Start, step.End, 0)
        {
            State = step.State,
            Crew = NamesOf(Within(step.Crew, step.Start, step.End)),
        },
        step.Segments ?? [new(step.Start, step.End)]);

    private static Entry Between(EntryKind kind, string machine, string? job, int? index, double start, double end, IReadOnlyList<MachineBreaks> calendars)
    {
        var breaks = calendars.FirstOrDefault(calendar => calendar.Machine == machine)?.Breaks ?? [];
        return InPieces(new Entry(kind, machine, job, index, start, Math.Round(end, 3), 0), Pauses.Cut(start, end, breaks));
    }

    private static Entry CutAt(Entry entry, double now) => InPieces(
        entry with { End = now },
        [.. (entry.Segments ?? [new(entry.Start, entry.End)]).Where(piece => piece.Start < now).Select(piece => piece with { End = Math.Min(piece.End, now) })]);

    private static Entry InPieces(Entry entry, IReadOnlyList<Period> pieces) => entry with
    {
        End = pieces.Count > 0 ? Math.Round(pieces[^1].End, 3) : entry.End,
        Work = Math.Round(pieces.Sum(piece => piece.End - piece.Start), 3),
        Segments = pieces.Count > 1 ? pieces : null,
    };
}
