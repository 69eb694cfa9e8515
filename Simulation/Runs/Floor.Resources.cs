using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>The firings of workers, tools and loads.</summary>
internal sealed partial class Floor
{
    /// <summary>Set in a shop with workers.</summary>
    public Crews? Crews { get; }

    /// <summary>In a shadow run the reports say that a machine works, wherever the plan has its workers.</summary>
    public bool IsReported { get; set; }

    /// <summary>What it has begun needs a worker, and nobody is there.</summary>
    public bool IsUnmanned(int machine) => Crews?[machine] is not null && !IsReported && !Marking.IsAttended(machine);

    /// <summary>For its run, or for the setup that the machine would now need for it.</summary>
    public bool NeedsWorker(int operation, int machine) => Shop.AttendanceOf(operation, machine) switch
    {
        Attendance.Always when Net.Duration(operation, machine) > SimTime.Zero => true,
        Attendance.Never => false,
        _ => IsOpen(operation) && Marking.SetupNeeded(operation, machine) > SimTime.Zero,
    };

    /// <summary>Null while the worker is there.</summary>
    public SimTime? AwaySince(int worker) => Marking.ReadyAt(Net.AwayPlace(worker)) is var since && since != SimTime.Never ? since : null;

    public int Clock(int worker, SimTime now) => Fire(AwaySince(worker) is null ? Net.ClockOut(worker) : PetriNet.EndOf(Net.ClockOut(worker)), now);

    public int Attend(int worker, int machine, SimTime now) => Fire(Net.Attend(worker, machine), now);

    public int Leave(int machine, SimTime now) => Fire(PetriNet.EndOf(Net.Attend(Index.WorkerAt(machine), machine)), now);

    public bool HasToolsFor(int operation) => Shop.Operations[operation].Tools.All(use => Marking.Tokens(Net.ToolPlace(use.Tool)) >= use.Count);

    /// <summary>A report may date this back to before the tools' last user was known to have ended.</summary>
    public int TakeTools(int operation, SimTime now)
    {
        var take = Fire(Net.TakeTools(operation), SimTime.Max(now, Marking.EnabledFrom(Net.TakeTools(operation))));
        Marking.Hold(Net.EquippedPlace(operation), now);
        return take;
    }

    public int ReturnTools(int operation, SimTime now) => Fire(PetriNet.EndOf(Net.TakeTools(operation)), now);

    /// <summary>A setup goes on when a new plan takes its operation elsewhere, so there may be several.</summary>
    public IEnumerable<int> MachinesInSetupFor(int operation) => Shop.Operations[operation].Alternatives.Select(choice => choice.Machine)
        .Where(machine => this[machine].Duty == Duty.Setup && BusyWith(machine) == operation);

    /// <summary>Nobody finishes a setup for work that is gone. The machine is then set up for nothing.</summary>
    public int AbandonSetup(int machine, SimTime now)
    {
        Hold(machine, now);
        Marking.PutFamily(machine, Marking.FamilyOf(machine));
        Marking.PutSetUpFor(machine, None);
        return End(machine, now);
    }

    public int Load(int machine, SimTime now) => Fire(Net.Load(machine), now);

    public int Unload(int machine, SimTime now)
    {
        Hold(machine, now);
        return Fire(PetriNet.EndOf(Net.Load(machine)), now);
    }

    /// <summary>Also before its time, as a report may say.</summary>
    public int EndShared(int operation, int machine, SimTime now)
    {
        Marking.Hold(WorkPlace(operation, machine), now);
        return Fire(PetriNet.EndOf(Net.Start(operation, machine)), now);
    }

    /// <summary>Takes one operation off a shared machine that is about to fail.</summary>
    public int FailShared(in Hit hit, int machine, SimTime now)
    {
        Interrupt(hit, machine, now);
        return Fire(PetriNet.FailOf(Net.Start(hit.Operation, machine)), now);
    }

    public void EndTogether(int machine)
    {
        var ends = this[machine].Operations.Select(operation => EndsOf(operation, machine)).ToList();
        foreach (var operation in this[machine].Operations)
        {
            Marking.Hold(WorkPlace(operation, machine), ends.Max(end => end.Real), ends.Max(end => end.Expected));
        }
    }
}
