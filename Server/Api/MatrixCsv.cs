using System.Globalization;
using PetNMA.Shared.Nets;
using PetNMA.Simulation.Nets;
using static PetNMA.Simulation.Formats.Sheets.SheetWriter;

namespace PetNMA.Server.Api;

/// <summary>
/// A matrix as lines of CSV, made one at a time. Every id is quoted, and begins with a word of <see cref="NetIds"/>,
/// so a spreadsheet takes none for a formula, a number or a date.
/// </summary>
internal static class MatrixCsv
{
    public static IEnumerable<string> Dense(NetMatrices net, MatrixKind kind) => net.Transitions
        .Select((transition, row) => $"{Quoted(transition.Id)},{string.Join(',', net.Row(kind, row).Select(Number))}")
        .Prepend($"transition,{string.Join(',', net.Places.Select(place => Quoted(place.Id)))}");

    public static IEnumerable<string> Sparse(NetMatrices net, MatrixKind kind) => net.Transitions
        .SelectMany((transition, row) => net.SparseRow(kind, row).Select(cell => $"{Quoted(transition.Id)},{Quoted(net.Places[cell.Place].Id)},{Number(cell.Value)}"))
        .Prepend("transition,place,value");

    private static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);
}
