using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>The floor as the events so far have left it.</summary>
internal sealed class Scene(History history)
{
    public Dictionary<string, MachineScene> Machines { get; } =
        history.Shop.Machines.ToDictionary(machine => machine.Id, machine =>
            new MachineScene(history.ShiftsOf(machine.Id)) { Family = machine.Family, Stops = [.. history.Shop.Stops ?? [], .. machine.Stops ?? []] });

    /// <summary>Those that are in the run, in order, with their changes.</summary>
    public List<JobDocument> Jobs { get; } = [.. history.Shop.Jobs];

    public HashSet<string> Cancelled { get; } = [];

    /// <summary>By job: the machine where it is, or is on its way to.</summary>
    public Dictionary<string, string> Places { get; } = [];

    /// <summary>By job: its departure, while it is on its way.</summary>
    public Dictionary<string, RunEvent> Trips { get; } = [];

    public List<Activity> Activities { get; } = [];

    public List<Pin> Pins { get; } = [];

    public Scene Apply(RunEvent happening)
    {
        if (happening is { Transition: not null, Machine: { } id, Kind: not EventKind.Departed })
        {
            Fire(Machines[id], happening);
        }

        var job = Jobs.FindIndex(known => known.Id == happening.Job);
        switch (happening.Kind)
        {
            case EventKind.Started:
                Places[happening.Job!] = happening.Machine!;
                break;
            case EventKind.Departed:
                (Places[happening.Job!], Trips[happening.Job!]) = (happening.Machine!, happening);
                Begin(ActivityKind.Transport, happening);
                break;
            case EventKind.Arrived:
                Trips.Remove(happening.Job!);
                break;
            case EventKind.JobAdded:
                Jobs.Add(happening.Order!);
                break;
            case EventKind.JobChanged:
                Jobs[job] = Jobs[job] with { Due = happening.Due, Weight = happening.Weight!.Value };
                break;
            case EventKind.JobCancelled or EventKind.JobLeft:
                Cut(job, happening);
                break;
            case EventKind.StopAdded:
                foreach (var (_, machine) in Machines.Where(entry => (happening.Machine ?? entry.Key) == entry.Key))
                {
                    machine.Stops = [.. machine.Stops, new(happening.At!.Value, happening.Until!.Value)];
                }

                break;
            case EventKind.StopChanged:
                foreach (var (_, machine) in Machines.Where(entry => (happening.Machine ?? entry.Key) == entry.Key))
                {
                    machine.Stops =
                        [.. machine.Stops.Select(stop => stop.From == happening.At && stop.To > happening.Time ? new(stop.From, happening.Until!.Value)
                            : stop)];
                }

                break;
            case EventKind.Pinned or EventKind.Unpinned or EventKind.PinReleased:
                Pins.RemoveAll(pin => (pin.Job, pin.Index) == (happening.Pin!.Job, happening.Pin.Index));
                Pins.AddRange(happening.Kind == EventKind.Pinned ? [happening.Pin!] : []);
                break;
            case EventKind.Ended or EventKind.Finished:
                Pins.RemoveAll(pin => (pin.Job, pin.Index) == (happening.Job, happening.Index));
                break;
        }

        return this;
    }

    /// <summary>When the machine's setup will end, by the stops known so far.</summary>
    public decimal SetupEnd(string id) => Machines[id] is { Setup: { } setup } machine
        ? machine.Hours.EndOf((decimal)setup.Time, history.Setup(id, machine.Family, setup.Family))
        : 0;

    private void Cut(int job, RunEvent happening)
    {
        Jobs[job] = Jobs[job] with { Due = null, Operations = [.. Jobs[job].Operations.Take(happening.Index ?? 0)] };
        Jobs.RemoveAll(known => known.Operations.Count == 0);
        Pins.RemoveAll(pin => pin.Job == happening.Job && pin.Index >= happening.Index);
        Trips.Remove(happening.Job!);
        Cancelled.UnionWith(happening.Kind == EventKind.JobCancelled ? [happening.Job!] : []);
    }

    private void Begin(ActivityKind kind, RunEvent happening) =>
        Activities.Add(new Activity(Activities.Count + 1, kind, happening.Machine!, happening.Job!, happening.Index!.Value, happening.Time, happening.Until!.Value));

    private void Fire(MachineScene machine, RunEvent happening)
    {
        machine.Spent[machine.State] = machine.Spent.GetValueOrDefault(machine.State) + (decimal)happening.Time - (decimal)machine.Since;
        machine.Since = happening.Time;
        if (machine.Setup is not null && happening.Kind is EventKind.SetupEnded or EventKind.Failed)
        {
            var position = Activities.FindLastIndex(activity => activity.Kind == ActivityKind.Setup && activity.Machine == happening.Machine);
            Activities[position] = Activities[position] with { End = happening.Time, Lost = happening.Kind == EventKind.Failed ? true : null };
            (machine.Family, machine.Setup) = (happening.Kind == EventKind.Failed ? machine.Family : machine.Setup.Family, null);
        }

        switch (happening.Kind)
        {
            case EventKind.Started:
                (machine.IsBusy, machine.Family) = (true, history.Family(happening.Job!, happening.Index!.Value));
                break;
            case EventKind.Ended or EventKind.Failed or EventKind.Repaired:
                (machine.IsBusy, machine.IsDown) = (false, happening.Kind == EventKind.Failed);
                break;
            case EventKind.SetupStarted:
                machine.Setup = happening;
                Begin(ActivityKind.Setup, happening);
                break;
            case EventKind.Closed or EventKind.Opened:
                machine.IsOff = happening.Kind == EventKind.Closed;
                break;
        }
    }
}

internal sealed class MachineScene(WorkingTime shifts)
{
    public WorkingTime Hours { get; private set; } = new([]);

    public required StopDocument[] Stops
    {
        get;
        set => (field, Hours) = (value, value.Aggregate(shifts, (hours, stop) => hours.Without(stop)));
    }

    /// <summary>During a setup, still the old one.</summary>
    public string? Family { get; set; }

    /// <summary>The start of the setup under way.</summary>
    public RunEvent? Setup { get; set; }

    public bool IsBusy { get; set; }

    public bool IsDown { get; set; }

    public bool IsOff { get; set; }

    public double Since { get; set; }

    public Dictionary<MachineState, decimal> Spent { get; } = [];

    public MachineState State =>
        IsDown ? MachineState.Down : IsOff ? MachineState.Off : IsBusy ? MachineState.Busy : Setup is not null ? MachineState.Setup : MachineState.Idle;
}
