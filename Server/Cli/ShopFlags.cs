using System.CommandLine;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>The options of every command that reads a shop.</summary>
internal sealed class ShopFlags
{
    private readonly Terminal terminal;
    private readonly Option<string?> format = Flags.Choice("--format", ShopFiles.Formats, "The format of the shop's file. Default: told from its content.");
    private readonly Option<string?> instance = new("--instance") { HelpName = "NAME|N", Description = "One shop out of a file of several, by name or by its place from 1." };
    private readonly Option<string?> start = new("--start") { HelpName = "DATE", Description = $"The date and clock time of time 0, such as {ShopDates.Example}." };
    private readonly Option<string?> timeZone = new("--time-zone") { HelpName = "ZONE", Description = "The shop's time zone, such as Europe/Berlin. Default: the file's, or UTC." };
    private readonly Option<string?> dateOrder = Flags.Choice("--date-order", ["dmy", "mdy", "ymd"], "The order of day, month and year in a sheet's dates.");
    private readonly Option<string?> timeUnit = Flags.Choice("--time-unit", [.. TimeUnit.All.Select(unit => unit.Symbol)], "The unit of times for which the file names none. Default: min.");
    private readonly Option<string[]> column = new("--column") { HelpName = "HEADING=FIELD", Description = "Take a sheet's column as this field, as in Prio=weight. Repeatable." };

    public ShopFlags(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        foreach (var option in All)
        {
            command.Add(option);
        }
    }

    public IEnumerable<Option> All => [format, instance, start, timeZone, dateOrder, timeUnit, column];

    /// <summary>What was assumed or passed over goes to standard error.</summary>
    public ShopReading Read(ParseResult parsed, string name)
    {
        var reading = Inputs.ReadShop(name, new ReadOptions
        {
            Format = parsed.GetValue(format),
            Instance = parsed.GetValue(instance),
            Start = parsed.GetValue(start),
            TimeZone = parsed.GetValue(timeZone),
            DateOrder = parsed.GetValue(dateOrder),
            TimeUnit = parsed.GetValue(timeUnit),
            Columns = parsed.GetValue(column) is [_, ..] given ? ReadColumns(given) : null,
        });
        foreach (var note in reading.Notes)
        {
            terminal.Say($"{name}: note: {note}");
        }

        return reading;
    }

    private static Dictionary<string, string> ReadColumns(string[] given)
    {
        var columns = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var text in given)
        {
            // From the right, since a heading may itself hold the sign.
            var sign = text.LastIndexOf('=');
            if (sign < 1 || !columns.TryAdd(text[..sign].Trim(), text[(sign + 1)..].Trim()))
            {
                throw InputErrors.Only($"--column {UserText.Quote(text)}", sign < 1 ? "write HEADING=FIELD, as in Prio=weight" : "that heading is given twice");
            }
        }

        return columns;
    }
}
