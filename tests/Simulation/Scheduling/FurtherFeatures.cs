using System.Collections.Immutable;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Scheduling;

/// <summary>Gives a random shop workers, tools, loads and the like. Its first machine is always an ordinary one.</summary>
internal static class FurtherFeatures
{
    public static Shop Add(Shop shop, ShopFeatures mix, Random random, long unit)
    {
        var last = shop.Machines.Length - 1;
        var (oven, supplier) = (Has(ShopFeatures.Loads) ? last : -1, !Has(ShopFeatures.Unlimited) ? -1 : Has(ShopFeatures.Loads) ? last - 1 : last);
        ImmutableArray<Machine> machines = [.. shop.Machines.Select(WithKind)];
        ImmutableArray<Worker> workers = !Has(ShopFeatures.Workers) ? [] :
        [
            .. Enumerable.Range(0, 2).Select(worker => new Worker(
                $"P{worker}",
                [.. Enumerable.Range(0, last + 1).Where(machine => machine % 2 == worker || random.Next(2) == 0)],
                shop.Uses(ShopFeatures.Calendars) ? new Calendar(null, [.. Enumerable.Range(0, 3).Select(_ => Absence(Time(40)))]) : Calendar.Always)),
        ];
        var jobs = shop.Jobs.Select(job => job with { Route = [.. job.Route.Select(WithFeatures)] }).ToArray();
        if (Has(ShopFeatures.Running))
        {
            var first = jobs[^1].Route[0];
            jobs[^1] = jobs[^1] with
            {
                Release = default,
                Route = jobs[^1].Route.SetItem(0, first with { Release = default, RunningOn = first.Alternatives[0].Machine }),
            };
        }

        return new Shop(shop.Name, shop.TimeUnit, machines, [.. jobs], shop.Rules with { Workers = workers, Tools = [new("Vice", 2), new("Jig", 1)] });

        Machine WithKind(Machine machine, int position) =>
            position == oven ? machine with { Batch = 3, Setups = null }
            : position == supplier ? machine with { IsUnlimited = true, Setups = null }
            : machine with { Attended = !Has(ShopFeatures.Workers) ? Attendance.Never : position == 0 ? Attendance.Always : (Attendance)random.Next(3) };

        Operation WithFeatures(Operation step)
        {
            ImmutableArray<Mode> modes = [.. step.Alternatives.Select(choice => machines[choice.Machine].IsShared ? Mode.Plain : OwnMode())];
            return step with
            {
                Alternatives = [.. step.Alternatives.Zip(modes, (choice, mode) =>
                    mode.Workers.IsEmpty ? choice : choice with { Duration = mode.Workers.Min(time => time.Duration) })],
                Modes = modes,
                Family = Has(ShopFeatures.OwnSetups) && !shop.Uses(ShopFeatures.Setups)
                    ? step.Family - 1 : Has(ShopFeatures.Loads) ? step.Family % 2 : step.Family,
                Size = random.Next(1, 3),
                Release = Has(ShopFeatures.Releases) ? Time(20) : default,
                Tools = Has(ShopFeatures.Tools) ? [.. new ToolUse[] { new(0, random.Next(1, 3)), new(1, 1) }.Where(_ => random.Next(3) == 0)] : [],
            };
        }

        Mode OwnMode() => new(
            SimTime.Zero,
            Has(ShopFeatures.OwnSetups) && random.Next(3) > 0 ? Time(6) : null,
            random.Next(4) == 0 ? [.. workers.Select((_, worker) => new WorkerTime(worker, new SimTime(unit) + Time(9)))] : []);

        Interval Absence(SimTime start) => new(start, start + Time(12));

        SimTime Time(int most) => new(random.Next(most) * unit);

        bool Has(ShopFeatures feature) => mix.HasFlag(feature);
    }
}
