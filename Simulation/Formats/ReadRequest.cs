using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>A file to read, with what the user said about it.</summary>
/// <param name="Beside">Gives the file of the same name with another extension, such as <c>.mch</c>, or null if there is none.</param>
internal sealed record ReadRequest(InputFile File, ReadOptions Options, Func<string, InputFile?> Beside)
{
    /// <summary>The last step of every reader. The user's start and time zone win over the document's.</summary>
    public ShopReading Validate(ShopDocument document, InputErrors errors, Func<ShopPlace, string> locate)
    {
        document = document with { Start = Options.Start ?? document.Start, TimeZone = Options.TimeZone ?? document.TimeZone };
        var shop = ShopValidator.Validate(document, errors, place => place switch
        {
            { Field: "start" } when Options.Start is not null => "--start",
            { Field: "timeZone" } when Options.TimeZone is not null => "--time-zone",
            { Field: "timeUnit" } when Options.TimeUnit == document.TimeUnit => "--time-unit",
            _ => locate(place),
        });
        return new ShopReading(shop, document);
    }
}
