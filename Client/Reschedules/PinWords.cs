using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Reschedules;

internal static class PinWords
{
    /// <summary>What a pin holds.</summary>
    public static string Of(Pin? pin, Instants instants) =>
        pin?.Until is { } until ? $"the plan until {instants.WithUnit(until)}" : $"{pin?.Job}, {Numbers.Step(pin?.Index)} on {pin?.Machine}";
}
