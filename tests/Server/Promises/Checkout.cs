using System.Reflection;

namespace PetNMA.Server.Tests.Promises;

/// <summary>Where the tests were built from.</summary>
internal static class Checkout
{
    /// <summary>NuGet's folder of unpacked packages.</summary>
    public static string Packages { get; } = Told("Packages");

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Told("Docs"), "..", relative));

    private static string Told(string key) => typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;
}
