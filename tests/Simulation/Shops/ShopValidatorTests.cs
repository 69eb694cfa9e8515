using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Shops;

public class ShopValidatorTests
{
    [Fact]
    public void A_document_without_a_file_has_its_errors_placed_by_path()
    {
        var refusal = Refuse(Pool(1, 2, double.NaN));

        Assert.Equal(
            ["jobs[0].operations[0].duration (job \"A\"): is not a finite number", "jobs[0].operations[1].duration (job \"A\"): is not a finite number"],
            refusal.Problems);
    }

    [Fact]
    public void The_list_of_errors_is_bounded_and_says_so()
    {
        var problems = Refuse(Pool(1, 1000, -1)).Problems;

        Assert.Equal(InputErrors.Limit + 1, problems.Count);
        Assert.StartsWith("There are more errors", problems[^1]);
    }

    [Theory]
    [InlineData(0.1 + 0.2, 300)]
    [InlineData(0.001, 1)]
    [InlineData(999_999_999.999, 999_999_999_999)]
    public void Three_decimals_are_exact_despite_binary_noise(double duration, long ticks) =>
        Assert.Equal(ticks, ShopValidator.Validate(Pool(1, 1, duration)).Operations[0].Alternatives[0].Duration.Ticks);

    [Theory]
    [InlineData(0.0004, "more than three decimals")]
    [InlineData(999_999_999.9995, "more than three decimals")]
    [InlineData(1e9 + 1, "over the limit of 1,000,000,000")]
    public void A_time_that_cannot_be_held_is_refused(double duration, string expected) => Assert.Contains(expected, Refuse(Pool(1, 1, duration)).Message);

    [Theory]
    [InlineData(2001, 1, "2,000 machines")]
    [InlineData(1, 50_001, "50,000 operations")]
    [InlineData(2000, 251, "500,000 pairs")]
    public void A_shop_past_a_limit_is_too_large(int machines, int operations, string expected)
    {
        var refusal = Refuse(Pool(machines, operations, 1));

        Assert.Equal(Refusal.TooLarge, refusal.Reason);
        Assert.Contains(expected, refusal.Message);
    }

    [Theory]
    [InlineData(2000, 250)]
    [InlineData(10, 50_000)]
    public void A_shop_at_the_limits_is_taken(int machines, int operations) =>
        Assert.Equal(500_000, ShopValidator.Validate(Pool(machines, operations, 1)).Operations.Sum(operation => operation.Alternatives.Length));

    [Theory]
    [InlineData(" ", 1, "is empty")]
    [InlineData("a\nb", 1, "holds a control character")]
    [InlineData("x", 201, "longer than 200 characters")]
    public void An_id_is_one_short_line_of_text(string part, int repeats, string expected)
    {
        var id = string.Concat(Enumerable.Repeat(part, repeats));

        Assert.Contains(expected, Refuse(Pool(1, 1, 1) with { Machines = [new() { Id = id, Station = "Fräsen" }] }).Message);
    }

    [Theory]
    [InlineData("fräsen")]
    [InlineData("Fräsen ")]
    [InlineData("Fräsen.")]
    public void A_slip_in_one_machines_station_does_not_idle_it_in_silence(string slip) =>
        Assert.Equal($"machines[1].station: no operation uses the station \"{slip}\"; did you mean \"Fräsen\"?", Refuse(WithSecondStation(slip)).Message);

    [Theory]
    [InlineData("Fra\u0308sen", 2)]
    [InlineData("Fräsen 2", 1)]
    public void Stations_match_by_their_letters_however_an_accent_is_stored(string station, int eligible) =>
        Assert.Equal(eligible, ShopValidator.Validate(WithSecondStation(station)).Operations[0].Alternatives.Length);

    private static ShopDocument WithSecondStation(string station) =>
        Pool(1, 1, 1) with { Machines = [new() { Id = "M1", Station = "Fräsen" }, new() { Id = "M2", Station = station }] };

    private static RefusalException Refuse(ShopDocument document) => Assert.Throws<RefusalException>(() => ShopValidator.Validate(document));

    /// <summary>One job, whose operations all visit one station.</summary>
    private static ShopDocument Pool(int machines, int operations, double duration) => new()
    {
        Machines = [.. Enumerable.Range(1, machines).Select(number => new MachineDocument { Id = $"M{number}", Station = "Fräsen" })],
        Jobs = [new() { Id = "A", Operations = [.. Enumerable.Repeat(new OperationDocument { Station = "Fräsen", Duration = duration }, operations)] }],
    };
}
