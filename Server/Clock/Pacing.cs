using System.Globalization;
using PetNMA.Simulation;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

/// <summary>A speed and a mean time between failures at which a shop is good to watch.</summary>
internal sealed record Pacing(double Speed, double Mtbf)
{
    private const double SecondsPerOperation = 10;
    private const double SecondsBetweenFailures = 15;

    public static Pacing Of(Shop shop)
    {
        var mean = Math.Max(shop.MeanOperationTime.Units, 0.01);
        var speed = Math.Clamp(ToTwoDigits(mean * shop.TimeUnit.Seconds / SecondsPerOperation), RunClock.MinSpeed, RunClock.MaxSpeed);

        // Each machine's cycle is its uptime and a repair of about one operation. The longest work must still get through.
        var cycle = shop.Machines.Length * SecondsBetweenFailures * speed / shop.TimeUnit.Seconds;
        var longest = shop.Operations.Max(operation => operation.Alternatives.Min(choice => choice.Duration.Units));
        return new Pacing(speed, Math.Min(ToTwoDigits(Math.Max(cycle - mean, Math.Max(longest, mean))), SimTime.MaxUnits));
    }

    private static double ToTwoDigits(double value) => double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
