using System.Globalization;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Tests.Nets;

/// <summary>Nets for the machines Lathe and Mill, built and named as the server does it.</summary>
internal static class SampleNets
{
    private static readonly string[] Machines = ["Lathe", "Mill"];

    /// <summary>Job A goes to the lathe and then to either machine. Job B goes to the mill.</summary>
    public static NetDescription Small { get; } = Of(("A", [["Lathe"], ["Lathe", "Mill"]]), ("B", [["Mill"]]));

    /// <summary>Job A alone has more transitions than are ever drawn.</summary>
    public static NetDescription Large { get; } = Of(("A", [.. Enumerable.Repeat<string[]>(["Lathe"], 1_501)]), ("B", [["Mill"], ["Lathe"], ["Mill"]]));

    public static NetDescription Of(params (string Id, string[][] Steps)[] jobs)
    {
        List<NetPlace> places = [];
        List<NetTransition> transitions = [];
        foreach (var (job, steps) in jobs)
        {
            string Step(int index) => string.Create(CultureInfo.InvariantCulture, $"{job}_{index}");
            string Before(int index) => index == 0 ? $"available_{job}" : index == steps.Length ? $"completed_{job}" : $"waiting_{Step(index)}";
            foreach (var (index, machines) in steps.Index())
            {
                places.Add(new(Before(index), index == 0 ? PlaceKind.Available : PlaceKind.Waiting, job, index, null, null));
                foreach (var machine in machines)
                {
                    var work = $"{Step(index)}_{machine}";
                    places.Add(new($"process_{work}", PlaceKind.InProcess, job, index, machine, 12.5));
                    transitions.Add(new($"start_{work}", TransitionKind.Start, job, index, machine, [Before(index), $"free_{machine}"], [$"process_{work}"]));
                    transitions.Add(new($"end_{work}", TransitionKind.End, job, index, machine, [$"process_{work}"], [Before(index + 1), $"free_{machine}"]));
                    transitions.Add(new($"fail_{work}", TransitionKind.Fail, job, index, machine, [$"process_{work}"], [Before(index), $"repair_{machine}"]));
                }
            }

            places.Add(new(Before(steps.Length), PlaceKind.Completed, job, null, null, null));
        }

        foreach (var machine in Machines)
        {
            places.Add(new($"free_{machine}", PlaceKind.Free, null, null, machine, null));
            places.Add(new($"repair_{machine}", PlaceKind.Repair, null, null, machine, null));
            transitions.Add(new($"repaired_{machine}", TransitionKind.Repair, null, null, machine, [$"repair_{machine}"], [$"free_{machine}"]));
            transitions.Add(new($"failIdle_{machine}", TransitionKind.FailIdle, null, null, machine, [$"free_{machine}"], [$"repair_{machine}"]));
        }

        return new(places, transitions);
    }
}
