using System.Globalization;

namespace PetNMA.Server.Observability;

/// <summary>A line of a connection's card on the status page.</summary>
internal static class StatusFact
{
    public static KeyValuePair<string, string> Count(string name, long count) => new(name, count.ToString("N0", CultureInfo.InvariantCulture));
}
