using System.Collections.Immutable;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;
using static System.Runtime.InteropServices.ImmutableCollectionsMarshal;

namespace PetNMA.Simulation.Runs;

/// <summary>Reads the remaining problem off the floor, by what is expected and never by what will really happen.</summary>
internal static class FloorProblem
{
    /// <summary>Its current plan is the given one, with the expected ends of work under way, right-shifted.</summary>
    public static Problem Of(Floor floor, Schedule plan, Objective objective, ImmutableDictionary<int, int> pins, SimTime now) =>
        Unfitted(floor, plan, objective, pins, now).Fitted();

    /// <summary>For a caller that times the open operations anew: its current plan still has their old times, which may no longer hold.</summary>
    public static Problem Unfitted(Floor floor, Schedule plan, Objective objective, ImmutableDictionary<int, int> pins, SimTime now)
    {
        var (shop, marking) = (floor.Shop, floor.Marking);
        var (machineFreeAt, family) = (new SimTime[shop.Machines.Length], new int[shop.Machines.Length]);
        for (var machine = 0; machine < machineFreeAt.Length; machine++)
        {
            var view = floor[machine];
            family[machine] = view.Duty == Duty.Setup ? marking.FamilyInSetup(machine) : marking.FamilyOf(machine);
            machineFreeAt[machine] = view.Operation != Floor.None ? floor.ExpectedEndOf(view.Operation, machine, now)
                : view.Duty == Duty.Free || (view.Duty == Duty.Work && shop.Machines[machine].IsShared) ? now : view.ExpectedEnd;
            plan = view.Operation == Floor.None ? plan : plan.WithRun(view.Operation, machineFreeAt[machine], floor.Crews?[machine]);
            for (var (load, position) = (floor.Index.LoadOn(machine), 0); position < load?.Count; position++)
            {
                var end = floor.ExpectedEndOf(load[position], machine, now);
                (plan, machineFreeAt[machine]) = (plan.WithEnd(load[position], end), shop.Machines[machine].IsUnlimited ? machineFreeAt[machine] : end);
            }
        }

        var (isOpen, workpieces) = (new bool[shop.Operations.Length], new Workpiece[shop.Precedence.Links.Length]);
        for (var operation = 0; operation < isOpen.Length; operation++)
        {
            isOpen[operation] = floor.IsOpen(operation);
        }

        for (var number = 0; number < workpieces.Length; number++)
        {
            var link = shop.Precedence.Links[number];
            workpieces[number] = isOpen[link.To] && (link.From == Precedence.Release || !isOpen[link.From]) ? On(floor, number, plan, now) : Workpiece.Awaited;
        }

        var start = new StartState(AsImmutableArray(isOpen), AsImmutableArray(workpieces), AsImmutableArray(machineFreeAt), AsImmutableArray(family));
        start = shop.Uses(Timeline.Resources | ShopFeatures.OwnSetups) ? WithPreparations(start, floor, now) : start;
        return new Problem { Net = floor.Net, Objective = objective, Start = start, Pins = pins, Current = plan };
    }

    /// <summary>A setup under way keeps its worker and its tools to its end, and serves its operation afterwards.</summary>
    private static StartState WithPreparations(StartState start, Floor floor, SimTime now)
    {
        var (shop, machines) = (floor.Shop, Enumerable.Range(0, floor.Shop.Machines.Length));
        var inSetup = machines.Where(machine => floor[machine].Duty == Duty.Setup && floor.BusyWith(machine) != Floor.None).ToList();
        return start with
        {
            SetUpFor = [.. machines.Select(floor.Marking.SetUpFor)],
            BusyWorkers = [.. inSetup.SelectMany(machine => Turn.Within(floor.Crews?[machine]?.Turns ?? [], now, SimTime.Never))],
            HeldTools =
            [
                .. from machine in inSetup
                   where floor.Marking.IsEquipped(floor.BusyWith(machine))
                   from use in shop.Operations[floor.BusyWith(machine)].Tools
                   select new ToolHold(use.Tool, use.Count, now, floor[machine].ExpectedEnd),
            ],
            Begun =
            [
                .. from step in shop.Uses(ShopFeatures.Running) ? shop.Operations.Index() : []
                   where step.Item.RunningOn is not null && floor.IsOpen(step.Index)
                   let machine = step.Item.RunningOn!.Value
                   select new BegunWork(step.Index, machine) { SetupLeft = floor.Marking.SetupNeeded(step.Index, machine) },
            ],
        };
    }

    private static Workpiece On(Floor floor, int number, Schedule plan, SimTime now)
    {
        var (shop, link) = (floor.Shop, floor.Shop.Precedence.Links[number]);
        var left = link.From == Precedence.Release ? RouteRule.Released(shop, link)
            : RouteRule.Leaving(shop, link, plan.Slots[link.From].Machine, plan.Slots[link.From].End);
        return new Workpiece(
            SimTime.Max(floor.ArrivalOn(number) is var arrival && arrival != SimTime.Never ? arrival : left.FreeAt, now), floor.Marking.WorkpieceAt(number));
    }
}
