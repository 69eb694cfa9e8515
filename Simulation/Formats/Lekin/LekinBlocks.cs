using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Lekin;

/// <summary>A job, a workcenter or a machine, with the lines that belong to it.</summary>
internal sealed class LekinBlock(LekinLine head, string kind, string[] single, string? repeated)
{
    public LekinLine Head => head;

    public string Id => head.Value;

    /// <summary>The lines that may stand once, by keyword.</summary>
    public Dictionary<string, LekinLine> Fields { get; } = [];

    /// <summary>A job's <c>Oper</c> lines, or a workcenter's <c>Setup</c> lines.</summary>
    public List<LekinLine> Entries { get; } = [];

    public List<LekinBlock> Machines { get; } = [];

    /// <returns>Why the line does not belong here, or null.</returns>
    public string? Take(string keyword, LekinLine line)
    {
        if (keyword == repeated)
        {
            Entries.Add(line);
            return null;
        }

        return !single.Contains(keyword) ? $"\"{keyword}\" does not belong to a {kind}"
            : Fields.TryAdd(keyword, line) ? null
            : $"\"{keyword}\" is repeated for the {kind} {UserText.Quote(Id)}; the first is on line {Fields[keyword].Number}";
    }
}

/// <summary>Sorts the lines of a .job and a .mch file into blocks. One file may hold both parts.</summary>
internal sealed class LekinBlocks(InputErrors errors)
{
    private static readonly string[] Keywords =
    [
        "Shop", "Job", "Release", "Due", "Weight", "Oper",
        "Ordinary", "Single", "Flexible", "Workcenter", "Workstation", "Status", "Setup", "Machine", "Comment", "RGB",
    ];

    private LekinBlock? current;
    private LekinBlock? workcenter;
    private string? layout;

    public List<LekinBlock> Jobs { get; } = [];

    public List<LekinBlock> Workcenters { get; } = [];

    public static bool IsKindOfShop(ReadOnlySpan<char> value) =>
        value.Equals("Single", StringComparison.OrdinalIgnoreCase) || value.Equals("Flow", StringComparison.OrdinalIgnoreCase) || value.Equals("Job", StringComparison.OrdinalIgnoreCase);

    public void Add(InputFile file)
    {
        (current, workcenter) = (null, null);
        foreach (var line in LekinLine.ReadAll(file))
        {
            if (Take(Array.Find(Keywords, known => known.Equals(line.Keyword, StringComparison.OrdinalIgnoreCase)), line) is { } cause)
            {
                errors.Add(line.Place, cause);
            }
        }
    }

    private string? Take(string? keyword, LekinLine line)
    {
        switch (keyword)
        {
            case null:
                return UserText.Unknown("keyword", line.Keyword, Keywords);
            case "Comment" or "RGB":
                return null;
            case "Shop":
                (current, workcenter) = (null, null);
                return IsKindOfShop(line.Value) ? null : UserText.Unknown("kind of shop", line.Value, ["Single", "Flow", "Job"]);
            case "Ordinary" or "Single" or "Flexible":
                (current, workcenter, layout) = (null, null, keyword);
                return line.Value.Length == 0 ? null : $"\"{keyword}\" stands alone on its line";
            case "Job":
                workcenter = null;
                return Begin(Jobs, new LekinBlock(line, "job", ["Release", "Due", "Weight"], "Oper"));
            case "Workcenter" or "Workstation":
                return Begin(Workcenters, workcenter = new LekinBlock(line, "workcenter", ["Release", "Status"], "Setup"));
            case "Machine":
                return Begin(workcenter?.Machines ?? [], new LekinBlock(line, "machine", ["Release", "Status"], repeated: null))
                    ?? (workcenter is null ? "\"Machine\" stands before any workcenter"
                    : layout is "Ordinary" or "Single" ? $"\"Machine\" belongs in a flexible shop, but the file says \"{layout}\""
                    : null);
            case "Setup" when workcenter is not null:
                return workcenter.Take(keyword, line);
            default:
                return current is null ? $"\"{keyword}\" stands before any job or workcenter" : current.Take(keyword, line);
        }
    }

    private string? Begin(List<LekinBlock> list, LekinBlock block)
    {
        list.Add(current = block);
        return block.Id.Contains(';') ? $"the id {UserText.Quote(block.Id)} holds a semicolon" : null;
    }
}
