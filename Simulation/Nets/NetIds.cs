using System.Globalization;
using PetNMA.Shared.Nets;

namespace PetNMA.Simulation.Nets;

/// <summary>Names nodes by the user's ids, so that a node keeps its name when other jobs come and go.</summary>
internal static class NetIds
{
    public static string OfPlace(PetriNet net, int place)
    {
        var node = net.Places[place];
        return node.Kind switch
        {
            PlaceKind.Available => $"available_{net.Shop.Jobs[node.Job].Id}",
            PlaceKind.Waiting => $"waiting_{Way(net, net.LinkOfWaitingPlace(place))}",
            PlaceKind.InProcess => $"process_{Step(net, node.Operation)}_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Completed => $"completed_{net.Shop.Jobs[node.Job].Id}",
            PlaceKind.Free => $"free_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Setup => $"setup_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.OnShift => $"onShift_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.OffShift => $"offShift_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Transit => $"transit_{Way(net, place - net.PlaceOf(net.Depart(0)))}",
            PlaceKind.Present => $"present_{net.Shop.Workers[net.WorkerOfPlace(place)].Id}",
            PlaceKind.Away => $"away_{net.Shop.Workers[net.WorkerOfPlace(place)].Id}",
            PlaceKind.Attending => $"attending_{Escaped(net.Shop.Workers[net.WorkerOfPlace(place)].Id)}_at_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Attended => $"attended_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Unattended => $"unattended_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Tool => $"tool_{net.Shop.Tools[net.ToolOfPlace(place)].Id}",
            PlaceKind.Equipped => $"equipped_{Step(net, node.Operation)}",
            PlaceKind.Loaded => $"loaded_{net.Shop.Machines[node.Machine].Id}",
            _ => $"repair_{net.Shop.Machines[node.Machine].Id}",
        };
    }

    public static string OfTransition(PetriNet net, int transition)
    {
        var node = net.Transitions[transition];
        var machine = node.Machine < 0 ? null : net.Shop.Machines[node.Machine].Id;
        return node.Kind switch
        {
            TransitionKind.Start => $"start_{Step(net, node.Operation)}_{machine}",
            TransitionKind.End => $"end_{Step(net, node.Operation)}_{machine}",
            TransitionKind.Fail => $"fail_{Step(net, node.Operation)}_{machine}",
            TransitionKind.Repair => $"repaired_{machine}",
            TransitionKind.StartSetup => $"startSetup_{machine}",
            TransitionKind.EndSetup => $"endSetup_{machine}",
            TransitionKind.FailSetup => $"failSetup_{machine}",
            TransitionKind.Close => $"close_{machine}",
            TransitionKind.Open => $"open_{machine}",
            TransitionKind.Depart => $"depart_{Way(net, net.LinkOfTrip(transition))}",
            TransitionKind.Arrive => $"arrive_{Way(net, net.LinkOfTrip(transition))}",
            TransitionKind.Attend => $"attend_{Escaped(WorkerOf(net, transition)!)}_at_{machine}",
            TransitionKind.Leave => $"leave_{Escaped(WorkerOf(net, transition)!)}_at_{machine}",
            TransitionKind.ClockOut => $"clockOut_{WorkerOf(net, transition)}",
            TransitionKind.ClockIn => $"clockIn_{WorkerOf(net, transition)}",
            TransitionKind.TakeTools => $"takeTools_{Step(net, node.Operation)}",
            TransitionKind.ReturnTools => $"returnTools_{Step(net, node.Operation)}",
            TransitionKind.Load => $"load_{machine}",
            TransitionKind.Unload => $"unload_{machine}",
            TransitionKind.FailLoad => $"failLoad_{machine}",
            _ => $"failIdle_{machine}",
        };
    }

    public static string? WorkerOf(PetriNet net, int transition) =>
        net.WorkerOfTransition(transition) is >= 0 and var worker ? net.Shop.Workers[worker].Id : null;

    public static NetDescription Describe(PetriNet net)
    {
        var shop = net.Shop;
        var placeIds = Enumerable.Range(0, net.Places.Length).Select(place => OfPlace(net, place)).ToArray();
        var places = net.Places.Select((node, place) => new NetPlace(
            placeIds[place],
            node.Kind,
            node.Job < 0 ? null : shop.Jobs[node.Job].Id,
            node.Operation < 0 ? null : shop.IndexOf(node.Operation),
            node.Machine < 0 ? null : shop.Machines[node.Machine].Id,
            node.Kind == PlaceKind.InProcess || node.Delay > SimTime.Zero ? node.Delay.Units : null)
        {
            Worker = net.WorkerOfPlace(place) is >= 0 and var worker ? shop.Workers[worker].Id : null,
            Tool = net.ToolOfPlace(place) is >= 0 and var tool ? shop.Tools[tool].Id : null,
        });
        var transitions = net.Transitions.Select((node, transition) => new NetTransition(
            OfTransition(net, transition),
            node.Kind,
            node.Operation < 0 ? null : shop.Jobs[shop.JobOf(node.Operation)].Id,
            node.Operation < 0 ? null : shop.IndexOf(node.Operation),
            node.Machine < 0 ? null : shop.Machines[node.Machine].Id,
            IdsOf([.. net.InputsOf(node), .. net.LoopsOf(node)]),
            IdsOf([.. net.OutputsOf(node), .. net.LoopsOf(node)]))
        { Worker = WorkerOf(net, transition) });
        return new NetDescription([.. places], [.. transitions]);

        string[] IdsOf(ReadOnlySpan<Arc> arcs) => [.. arcs.ToArray().SelectMany(arc => Enumerable.Repeat(placeIds[arc.Place], arc.Weight))];
    }

    // Only where branches join does a link need to say where it comes from.
    private static string Way(PetriNet net, int link) =>
        net.Shop.Precedence.Links[link] is var (from, to) && from >= 0 && net.Shop.Precedence.LinksTo(to).Length > 1
        ? $"{Step(net, to)}_after_{Step(net, from)}"
        : Step(net, to);

    // Underscores in a job's id are doubled, or job "A_1" step 0 on "M" and job "A" step 1 on "0_M" would share a name.
    private static string Step(PetriNet net, int operation) => string.Create(
        CultureInfo.InvariantCulture,
        $"{Escaped(net.Shop.Jobs[net.Shop.JobOf(operation)].Id)}_{net.Shop.IndexOf(operation)}");

    private static string Escaped(string id) => id.Replace("_", "__", StringComparison.Ordinal);
}
