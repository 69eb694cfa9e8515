using System.Globalization;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>The lines of one shop, in a file that may hold several.</summary>
/// <param name="Name">Null where the file gives none.</param>
internal sealed record Instance(string? Name, List<TextLine> Lines)
{
    private const int MostListed = 200;

    /// <summary>The name in a line such as "instance ft06", or null.</summary>
    public static string? NameIn(ReadOnlySpan<char> line)
    {
        const string Word = "instance";
        return line.StartsWith(Word, StringComparison.OrdinalIgnoreCase) && line[Word.Length..] is [' ' or '\t', ..] rest && rest.Trim() is { IsEmpty: false } name && !name.ContainsAny(' ', '\t')
            ? name.ToString()
            : null;
    }

    /// <summary>The one that the user chose, by its name or else by its place. It always has a name.</summary>
    public static Instance Pick(List<Instance> instances, ReadRequest request)
    {
        var (file, wanted) = (request.File, request.Options.Instance?.Trim());
        var named = instances.ConvertAll(instance => instance.Name ?? file.Stem);
        var matches = named.Index().Where(name => name.Item.Equals(wanted, StringComparison.OrdinalIgnoreCase)).Select(name => name.Index).ToList();
        var position = matches is [var only] ? only
            : wanted is null && instances.Count == 1 ? 0
            : int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out var place) && place >= 1 && place <= instances.Count ? place - 1
            : throw InputErrors.Only(file.Name, Choices(instances, wanted));
        var chosen = instances[position];
        return chosen with { Name = chosen.Name ?? (instances.Count == 1 ? file.Stem : FormattableString.Invariant($"{file.Stem} #{position + 1}")) };
    }

    private static string Choices(List<Instance> instances, string? wanted)
    {
        var names = instances.Select(instance => instance.Name).OfType<string>().ToList();
        var list = names.Count == 0 ? "" : $", or by name: {string.Join(", ", names.Take(MostListed).Select(name => UserText.Excerpt(name)))}{(names.Count > MostListed ? ", ..." : "")}";
        var miss = wanted is null ? "" : $"--instance {UserText.Quote(wanted)} names no single instance; ";
        return instances.Count == 1
            ? $"{miss}the file holds just one, so leave that option out"
            : $"{miss}the file holds {instances.Count} instances; choose one with --instance, by its place from 1 to {instances.Count}{list}";
    }
}
