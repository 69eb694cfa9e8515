using System.Security.Cryptography;
using System.Text;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Tests.Scheduling.Memetic;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling;

/// <summary>Holds the plans of the policies whose method is fixed, on seeded shops with and without setups, trips, shifts, pins and faults.</summary>
public class RecordedPlansTests
{
    private static readonly Problem[] Problems =
    [
        .. Enumerable.Range(0, 40).Select(seed => ConstrainedProblems.Any(seed, jobs: 8, maxSteps: 5, machines: 4)),
        .. Enumerable.Range(0, 14).Select(seed => RandomProblems.Any(seed, jobs: 8, maxSteps: 5, machines: 4)),
    ];

    [Theory]
    [InlineData("spt", false, "211542563FA2")]
    [InlineData("spt", true, "FBA3917769DF")]
    [InlineData("lpt", false, "AB4CA81E8A30")]
    [InlineData("lpt", true, "466195107990")]
    [InlineData("mrwt", false, "95F4D4848E95")]
    [InlineData("mrwt", true, "5D30070E4806")]
    [InlineData("edd", false, "0FB3ECDBEEBC")]
    [InlineData("edd", true, "78A1549068E3")]
    [InlineData("cr", false, "1E6D3F540DED")]
    [InlineData("cr", true, "AE8C0155FA6B")]
    [InlineData("atc", false, "4091C47BA9F5")]
    [InlineData("atc", true, "04DC5914DA6B")]
    [InlineData("mslack", false, "EC294A4A7C49")]
    [InlineData("mslack", true, "421583CF53DD")]
    [InlineData("bottleneck", false, "FA0360A2E034")]
    [InlineData("paper", false, "0F22E88CE8C5")]
    public void A_policy_gives_its_recorded_plans(string name, bool active, string digest)
    {
        var policy = Policies.Named(name, PolicyOptions.None with { Active = active });
        var options = new SearchOptions { Clock = TimeProvider.System, Iterations = 2, Threads = 1 };

        Assert.Equal(digest, Digest(Problems.Select(problem => Planner.Plan(policy, problem, options).Schedule)));
    }

    [Fact]
    public void Right_shift_gives_its_recorded_plans()
    {
        var plans =
            from problem in Problems
            where problem.Current is not null
            let held = problem.HeldUntil(problem.Current!.Slots[problem.Current.Order[^8]].Start)
            from plan in new[] { problem.Current!, Timetable.Compact(problem, problem.Current!), held.Current!, Timetable.Compact(held, held.Current!) }
            select plan;

        Assert.Equal("F6CB33B045CB", Digest(plans));
    }

    private static string Digest(IEnumerable<Schedule> plans)
    {
        var slots = plans.SelectMany(plan => plan.Order.Select(operation => (operation, slot: plan.Slots[operation])));
        var text = string.Join(' ', slots.Select(entry => $"{entry.operation}:{entry.slot.Machine}:{entry.slot.SetupStart}:{entry.slot.Start}:{entry.slot.End}"));
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..12];
    }
}
