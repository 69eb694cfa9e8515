using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static System.FormattableString;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

/// <summary>A run of a given plan whose searches are answered by hand. Its clock is real unless set otherwise.</summary>
internal sealed class Rig
{
    private readonly RunProjection projection;

    public Rig(Shop shop, string plan, params (string Machine, double At, double Repair)[] script)
        : this(
            Setup(shop) with { Script = [.. script.Select(fault => new Failure(shop.FindMachine(fault.Machine)!.Value, At(fault.At), At(fault.Repair)))] },
            plan)
    {
    }

    public Rig(RunSetup setup, string plan)
    {
        // The text gives machines and starts; the shop's rules add the setups and the breaks.
        var wished = Plan(setup.Shop, plan);
        Run = new Run(setup, Timetable.RightShift(setup.FirstSearch.Problem, wished), Events.Add);
        projection = new RunProjection("run", Run);
    }

    public Run Run { get; }

    public List<RunEvent> Events { get; } = [];

    public RunSnapshot Snapshot => projection.Take([], TimeSpan.Zero);

    public string Starts => Sketch.Starts(Run.Shop, Run.Plan);

    /// <summary>"M1:0-2+5-7 M2:7-9 / M2:0-3" gives each operation its machine and its pieces, job after job.</summary>
    public string Work => string.Join(" / ", Snapshot.Plan.Operations.GroupBy(step => step.Job).Select(job => string.Join(' ', job.Select(step =>
        $"{step.Machine}:{string.Join('+', (step.Segments ?? [new(step.Start, step.End)]).Select(piece => Invariant($"{piece.Start}-{piece.End}")))}"))));

    public string Activities => string.Join(", ", Run.Activities.Select(begun => Invariant($"{begun.Kind} {begun.Machine}:{begun.Start}-{begun.End}{(begun.Lost == true ? " lost" : "")}")));

    public IEnumerable<RescheduleCause> Causes => Run.Reschedules.Select(story => story.Cause);

    public IEnumerable<RescheduleOutcome> Outcomes => Run.Reschedules.Select(story => story.Outcome);

    public static RunSetup Setup(Shop shop) => new(shop, new RunSettings(), new FailureSettings()) { Clock = new(ClockMode.Real) };

    public static Rig Of(ShopDocument shop, string plan) => new(ShopValidator.Validate(shop), plan);

    public void Apply(double at, Intervention intervention) => Run.Apply(At(at), intervention);

    public Fault Break(string machine, double at, double repair) => Run.Break(At(at), Run.Shop.FindMachine(machine)!.Value, At(repair));

    public void Repair(string machine, double at) => Run.Repair(At(at), Run.Shop.FindMachine(machine)!.Value);

    public void AdvanceTo(double instant) => Run.AdvanceTo(At(instant));

    /// <param name="id">The search that is wanted now, when null.</param>
    public void Answer(double at, string plan, int? id = null) =>
        Run.ConcludeSearch(At(at), id ?? Run.WantedSearch!.Value, new SearchResult(Plan(Run.Shop, plan)));

    /// <summary>Lets the time pass with no more answers, and gives the plan as executed.</summary>
    public string Finish()
    {
        AdvanceTo(1000);
        Assert.True(Run.IsFinished);
        return Starts;
    }

    /// <summary>As <see cref="Finish"/>, with the pieces.</summary>
    public string WorkDone()
    {
        Finish();
        return Work;
    }

    public string EventsAt(double instant) =>
        string.Join(", ", Events.Where(happening => happening.Time == instant).Select(happening => Invariant($"{happening.Kind} {happening.Machine}").TrimEnd()));
}
