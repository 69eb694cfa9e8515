using System.Text;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Server.Api;

/// <summary>Streams a matrix of a run's net as CSV.</summary>
internal static class MatrixDownload
{
    private const int BufferChars = 16 * 1024;

    public static async Task<IResult> GetAsync([AsParameters] AskedInstant instant, string matrix, string? form, string? failures, CancellationToken cancellation)
    {
        var kind = Choose(nameof(matrix), matrix, ("input", MatrixKind.Input), ("output", MatrixKind.Output), ("incidence", MatrixKind.Incidence));
        var sparse = Choose(nameof(form), form ?? "dense", ("dense", false), ("sparse", true));
        var withFailures = Choose(nameof(failures), failures ?? "true", ("true", true), ("false", false));
        var net = new NetMatrices(await instant.DescribeNetAsync(), withFailures);
        if (!sparse && net.Cells > NetMatrices.MostDenseCells)
        {
            throw InputErrors.Only(nameof(form), Invariant(
                $"{net.Transitions.Count:N0} transitions by {net.Places.Count:N0} places are more than the {NetMatrices.MostDenseCells:N0} cells of a dense matrix; ask for form=sparse"));
        }

        var lines = sparse ? MatrixCsv.Sparse(net, kind) : MatrixCsv.Dense(net, kind);
        var shop = (await instant.Host.Find(instant.Id).ReadAsync()).Name;
        var name = DownloadNames.Of(shop, $"{matrix}{(withFailures ? "" : "-without-failures")}{(sparse ? "-sparse" : "")}.csv");
        return TypedResults.Stream(body => WriteAsync(body, lines, cancellation), "text/csv; charset=utf-8", name);
    }

    private static T Choose<T>(string place, string given, params (string Name, T Value)[] choices) =>
        Array.Find(choices, choice => choice.Name.Equals(given, StringComparison.OrdinalIgnoreCase)) is { Name: not null } chosen
            ? chosen.Value
            : throw InputErrors.Only(place, UserText.Unknown("value", given, choices.Select(choice => choice.Name)));

    // This encoding writes a byte order mark, without which Excel misreads ids that are not ASCII.
    private static async Task WriteAsync(Stream body, IEnumerable<string> lines, CancellationToken cancellation)
    {
        await using var writer = new StreamWriter(body, Encoding.UTF8, BufferChars, leaveOpen: true) { NewLine = "\r\n" };
        foreach (var line in lines)
        {
            await writer.WriteLineAsync(line.AsMemory(), cancellation);
        }
    }
}
