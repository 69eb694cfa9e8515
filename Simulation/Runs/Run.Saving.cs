using System.Diagnostics;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Simulation.Runs;

// A run as data: its state, and its inputs.
internal sealed partial class Run
{
    private Run(RunSetup setup, PetriNet net, SavedRun saved, Action<RunEvent>? journal)
        : this(setup, new Floor(net, saved.Jobs, saved.Machines, saved.Now), saved.Plan, saved.Now, saved.Sequence, journal)
    {
        (IsFinished, FirstPlan, machinesGivenUp, cancelled) = (saved.IsFinished, saved.FirstPlan, saved.MachinesGivenUp, saved.Cancelled);
        saved.DownSince.CopyTo(downSince);
        WithdrawnJobs = saved.Withdrawn;
        signalled = saved.Signalled ?? signalled;
        recorder.Faults.Restore(saved.Faults);
        recorder.Work.Restore(saved.Work);
        pins.Restore(saved.Pins);
        rescheduler.Restore(saved.Rescheduling);
        failures.Restore(saved.Failures);
        orders?.Restore(saved.Orders!);

        if (lookout is not null)
        {
            lookout.Restore(saved.Shadow!.Vigils, Now);
            RefusedReports = saved.Shadow.Refused;
        }

        // Wear that counts busy time is due by the failures, which have only now come back.
        for (var machine = 0; machine < downSince.Length; machine++)
        {
            dispatcher.MachineChanged?.Invoke(machine);
        }
    }

    /// <param name="setup">What the run was created with.</param>
    public static Run Restore(RunSetup setup, SavedRun saved, Action<RunEvent>? journal = null)
    {
        var net = saved.Shop is { } changes ? new PetriNet(changes.ApplyTo(setup.Shop)) : setup.Net;
        var model = saved.Failures.Settings == setup.Failures.Settings ? setup.Failures : FailureModel.For(net.Shop, saved.Failures.Settings);
        return new Run(setup.Again(saved.Seed, saved.Clock, model), net, saved, journal);
    }

    /// <summary>A copy that goes its own way, and would meet the same draws. It shares only what is immutable.</summary>
    public Run Copy(Action<RunEvent>? journal = null) => new(Setup.Again(Setup.Settings.Seed, Clock, Failures), Floor.Net, Save(), journal);

    /// <summary>A copy to look ahead with. That of a shadow run gets no reports, so it simulates the floor from here on.</summary>
    public Run Fork(Action<RunEvent>? journal = null)
    {
        if (!IsShadow || IsFinished)
        {
            return Copy(journal);
        }

        var fork = new Run(Setup.Again(Setup.Settings.Seed, Clock, Failures).Simulated(), Floor.Net, Save(), journal);
        fork.HandOverToTimers();
        return fork;
    }

    public SavedRun Save() => new()
    {
        Sequence = Sequence,
        Now = Now,
        Seed = Setup.Settings.Seed,
        Clock = Clock,
        IsFinished = IsFinished,
        Shop = Shop == Setup.Shop ? null : ShopChanges.Of(Shop),
        Jobs = SavedTokens.OfJobs(Floor),
        Machines = SavedTokens.OfMachines(Floor),
        DownSince = [.. downSince],
        MachinesGivenUp = machinesGivenUp,
        Cancelled = cancelled,
        Withdrawn = WithdrawnJobs,
        Signalled = signalled.IsEmpty ? null : signalled,
        FirstPlan = FirstPlan,
        Plan = Plan,
        Rescheduling = rescheduler.Save(),
        Failures = failures.Save(),
        Faults = recorder.Faults.Save(),
        Work = recorder.Work.Save(),
        Pins = pins.Pins,
        Orders = orders?.Save(),
        Shadow = lookout is null ? null : new SavedShadow(lookout.Save(), RefusedReports),
    };

    /// <summary>Gives the fault, if the input made one.</summary>
    public Fault? Take(SimTime at, RunInput input)
    {
        commander = input.By;
        try
        {
            switch (input)
            {
                case RunInput.Break(var request):
                    return this.Break(at, request);
                case RunInput.Signal(var level, var isOld):
                    return this.Signal(at, level, isOld);
                case RunInput.BreakAny:
                    return BreakAny(at);
                case RunInput.Repair(var machine):
                    Repair(at, this.MachineNamed(machine));
                    break;
                case RunInput.Reschedule:
                    Reschedule(at);
                    break;
                case RunInput.Intervene(var intervention):
                    this.Apply(at, intervention);
                    break;
                case RunInput.SetFailures(var settings, var planEnd):
                    SetFailures(at, FailureModel.For(Shop, settings), planEnd);
                    break;
                case RunInput.SetClock(var clock):
                    SetClock(at, clock);
                    break;
                case RunInput.Report(var report):
                    return Report(at, report);
                case RunInput.DismissReport(var id):
                    DismissReport(at, id);
                    break;
                case RunInput.Conclude(var search, var result, var edition):
                    ConcludeSearch(at, search, result, edition);
                    break;
                default:
                    throw new UnreachableException();
            }

            return null;
        }
        finally
        {
            commander = null;
        }
    }
}
