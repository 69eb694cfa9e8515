using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace PetNMA.Server.Tests.Promises;

/// <summary>The rules of docs/architecture.md, held against what was compiled.</summary>
public sealed class DependencyTests
{
    [Theory]
    [InlineData("PetNMA.Shared")]
    [InlineData("PetNMA.Simulation", "MathNet.Numerics", "PetNMA.Shared", "SpreadCheetah")]
    [InlineData("PetNMA.Client", "Microsoft.AspNetCore", "Microsoft.Extensions", "Microsoft.JSInterop", "PetNMA.Shared", "Radzen.Blazor")]
    public void A_project_uses_only_what_it_may(string project, params string[] allowed)
    {
        var used = Read(project, reader => reader.AssemblyReferences.Select(handle => reader.GetString(reader.GetAssemblyReference(handle).Name)));

        Assert.Contains("System.Runtime", used);
        Assert.DoesNotContain(used, name => !allowed.Append("System").Any(stem => $"{name}.".StartsWith($"{stem}.", StringComparison.Ordinal)));
    }

    [Fact]
    public void The_engine_has_no_disk_no_network_no_wall_clock_and_no_unseeded_randomness()
    {
        string[] banned =
        [
            "System.IO.File.", "System.IO.FileInfo.", "System.IO.FileStream.", "System.IO.Directory.", "System.IO.DirectoryInfo.", "System.Net.Http.", "System.Net.Sockets.",
            "System.DateTime.get_Now", "System.DateTime.get_UtcNow", "System.DateTime.get_Today", "System.DateTimeOffset.get_Now", "System.DateTimeOffset.get_UtcNow",
            "System.TimeProvider.get_System", "System.Environment.get_TickCount", "System.Diagnostics.Stopwatch.",
            "System.Random.", "System.Guid.NewGuid", "System.Security.Cryptography.RandomNumberGenerator.",
        ];
        bool IsBanned(string call) => banned.Any(stem => call.StartsWith(stem, StringComparison.Ordinal));

        Assert.DoesNotContain(Read("PetNMA.Simulation", Calls), IsBanned);

        // The server does all of these things, so this shows that they would be seen.
        Assert.Contains(Read("Server", Calls), IsBanned);
    }

    [Theory]
    [InlineData("Shared")]
    [InlineData("Simulation")]
    [InlineData("Client")]
    [InlineData("Server")]
    public void Folders_are_named_for_what_they_hold(string project)
    {
        var names = Directory.GetDirectories(Checkout.PathOf(project))
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .SelectMany(folder => Directory.GetDirectories(folder, "*", SearchOption.AllDirectories).Append(folder));

        Assert.DoesNotContain(names, folder => Path.GetFileName(folder) is "Services" or "Helpers" or "Utils" or "Models");
    }

    private static IEnumerable<string> Calls(MetadataReader reader) =>
        from member in reader.MemberReferences.Select(reader.GetMemberReference)
        where member.Parent.Kind == HandleKind.TypeReference
        let type = reader.GetTypeReference((TypeReferenceHandle)member.Parent)
        select $"{reader.GetString(type.Namespace)}.{reader.GetString(type.Name)}.{reader.GetString(member.Name)}";

    private static List<string> Read(string assembly, Func<MetadataReader, IEnumerable<string>> pick)
    {
        using var file = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll")));
        return [.. pick(file.GetMetadataReader())];
    }
}
