using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Shared.Dashboard;

/// <summary>What an operator may do only with races. Every other command goes to any lane through <see cref="IRunOperator"/>, and reaches all.</summary>
internal interface IRaceOperator
{
    /// <param name="settings">Its algorithm makes the first plan, which all lanes share.</param>
    /// <returns>The race's id, which is also its first lane's.</returns>
    Task<string> CreateRaceAsync(ShopSource shop, RunSettings settings, IReadOnlyList<string> policies, ClockSettings clock, FailureSettings failures);

    /// <summary>Right shift against memetic on the built-in workshop, with a seed drawn at random.</summary>
    /// <returns>The race's id.</returns>
    Task<string> StartDemoRaceAsync();

    /// <summary>The rule atc against memetic on the built-in toolroom, where orders keep arriving, with a seed drawn at random.</summary>
    /// <returns>The race's id.</returns>
    Task<string> StartEndlessRaceAsync();

    /// <summary>Goes back to time zero and the first plan, with a seed drawn at random.</summary>
    Task RestartWithNewFailuresAsync(string raceId);
}
