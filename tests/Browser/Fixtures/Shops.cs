namespace PetNMA.Browser.Tests.Fixtures;

/// <summary>Bodies for <c>POST /runs</c>.</summary>
internal static class Shops
{
    /// <summary>
    /// One job whose only operation takes 100.5 min on the first machine or 110.5 on "Spare". Repairs last about as
    /// long as an operation, so when the first machine fails, moving to the spare is the best plan by far.
    /// At speed 1 nothing ends during a test.
    /// </summary>
    public static object WithASpare(string first = "Mill") => new
    {
        shop = new
        {
            format = "petnma-shop/1",
            name = "Cell",
            machines = new[] { new { id = first }, new { id = "Spare" } },
            jobs = new[]
            {
                new { id = "A-100", operations = new[] { new { machines = new Dictionary<string, double> { [first] = 100.5, ["Spare"] = 110.5 } } } },
            },
        },
        seed = 1,
        clock = new { speed = 1 },
    };

    /// <summary>Machines M1, M2 and so on, each with one job of 100 min. At speed 1 nothing ends during a test.</summary>
    public static object Parallel(int machines) => new
    {
        shop = new
        {
            format = "petnma-shop/1",
            name = "Hall",
            machines = Enumerable.Range(1, machines).Select(number => new { id = $"M{number}" }),
            jobs = Enumerable.Range(1, machines).Select(number => new
            {
                id = $"J{number}",
                operations = new[] { new { machines = new Dictionary<string, double> { [$"M{number}"] = 100 } } },
            }),
        },
        seed = 1,
        clock = new { speed = 1 },
    };
}
