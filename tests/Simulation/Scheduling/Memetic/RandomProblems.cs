using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Memetic;

/// <summary>Seeded problems with all the awkward parts: no length, repeated machines, no due date, no weight, huge times.</summary>
internal static class RandomProblems
{
    private static readonly Objective[] Objectives =
    [
        new(ObjectiveKind.Makespan), new(ObjectiveKind.Twt), new(ObjectiveKind.Weighted, 0.3),
        new(ObjectiveKind.Makespan), new(ObjectiveKind.Twt), new(ObjectiveKind.Weighted, 0.9), new(ObjectiveKind.Weighted, 1),
    ];

    /// <summary>A first schedule for an even seed, and the rest of a plan after a fault for an odd one.</summary>
    public static Problem Any(int seed, int jobs, int maxSteps, int machines) =>
        seed % 2 == 0 ? First(seed, jobs, maxSteps, machines) : AfterFault(seed, jobs, maxSteps, machines);

    public static Problem First(int seed, int jobs, int maxSteps, int machines)
    {
        var random = new Random(seed);
        var unit = seed % 5 == 0 ? 9_999_999_999 : 1000;
        var zeroShare = seed % 3 * 0.25;
        var shop = new Shop(
            "random",
            TimeUnit.Minute,
            [.. Enumerable.Range(0, machines).Select(machine => new Machine($"M{machine}", null))],
            [.. Enumerable.Range(0, jobs).Select(NewJob)]);
        return Problem.FromStart(new PetriNet(shop), Objectives[seed % Objectives.Length]);

        Job NewJob(int job) => new(
            $"J{job}",
            Time(8),
            random.Next(5) == 0 ? null : Time(maxSteps * 8),
            random.Next(4) * 0.7,
            [.. Enumerable.Range(0, random.Next(1, maxSteps + 1)).Select(_ => NewOperation())]);

        Operation NewOperation() => new(
            [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(machines)).Distinct().Select(machine => new Alternative(machine, Time(12)))]);

        SimTime Time(int most) => new(random.NextDouble() < zeroShare ? 0 : random.Next(1, most) * unit);
    }

    public static Problem AfterFault(int seed, int jobs, int maxSteps, int machines) => AfterFault(First(seed, jobs, maxSteps, machines), seed);

    public static Problem AfterFault(Problem first, int seed)
    {
        var (machines, random) = (first.Shop.Machines.Length, new Random(~seed));
        var plan = AnyPlan(first, random);
        var span = plan.Slots.Max(slot => slot.End.Ticks);
        var (now, failed) = (new SimTime(random.NextInt64((span / 3) + 1)), random.Next(machines));
        var upAt = new SimTime[machines];
        upAt[failed] = now + new SimTime(random.NextInt64((span / 2) + 1));
        return Problem.Remaining(first.Net, first.Objective, plan, now, Stands, upAt);

        bool Stands(int operation) => plan.Slots[operation] is var slot && (slot.End <= now || (slot.Start < now && slot.Machine != failed));
    }

    public static Schedule AnyPlan(Problem problem, Random random)
    {
        var shop = problem.Shop;
        if (shop.Uses(ShopFeatures.Branches))
        {
            return AnyPlanOfGraph(problem, random);
        }

        var turns = Enumerable.Range(0, shop.Operations.Length).Select(shop.JobOf).ToArray();
        random.Shuffle(turns);
        var next = Enumerable.Range(0, shop.Jobs.Length).Select(shop.FirstOperationOf).ToArray();
        var wishes = Enumerable.Range(0, turns.Length).Select(problem.AlternativesOf).Select(choices => new Slot(choices[random.Next(choices.Length)].Machine, default, default));
        return Timetable.Build(problem, [.. turns.Select(job => next[job]++)], [.. wishes], keepStarts: false);
    }

    /// <summary>Every order of the open operations, on every choice of machines, timed by the plain evaluator.</summary>
    public static List<Schedule> AllPlans(Problem problem)
    {
        var (timeline, plans) = (problem.NewTimeline(), new List<Schedule>());
        Extend([.. timeline.AvailableAtStart]);
        return plans;

        void Extend(int[] available)
        {
            plans.AddRange(timeline.IsComplete ? [timeline.ToSchedule()] : []);
            foreach (var (operation, mode) in available.SelectMany(operation => problem.AlternativesOf(operation).Select(mode => (operation, mode))))
            {
                Extend([.. available.Where(other => other != operation), .. timeline.Place(operation, timeline.Try(operation, mode))]);
                timeline.Rewind(timeline.Placed.Length - 1);
            }
        }
    }

    private static Schedule AnyPlanOfGraph(Problem problem, Random random)
    {
        var timeline = problem.NewTimeline();
        for (List<int> available = [.. timeline.AvailableAtStart]; available.Count > 0;)
        {
            var operation = available[random.Next(available.Count)];
            available.AddRange(timeline.Place(operation, timeline.Try(operation, random.GetItems(problem.AlternativesOf(operation).AsSpan(), 1)[0])));
            available.Remove(operation);
        }

        return timeline.Finish();
    }
}
