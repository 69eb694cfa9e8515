namespace PetNMA.Client.Display;

/// <summary>The columns and rows that make the tiles large and leave the last row full, or nearly.</summary>
internal readonly record struct TileGrid(int Columns, int Rows)
{
    // A tile's width over its height, as display.css fills it.
    private const double TileShape = 1.6;

    /// <param name="shape">The width over the height of the room for all tiles.</param>
    public static TileGrid For(int tiles, double shape) => Enumerable.Range(1, Math.Max(1, tiles))
        .Select(columns => new TileGrid(columns, Math.Max(1, (tiles + columns - 1) / columns)))
        .MaxBy(grid => Math.Min(shape / grid.Columns / TileShape, 1.0 / grid.Rows) * tiles / (grid.Columns * grid.Rows));
}
