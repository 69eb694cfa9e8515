using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using Spectre.Console;

namespace PetNMA.Server.Cli;

/// <summary>A bar on standard error, which is wiped when the work is done.</summary>
internal sealed class ProgressBar : IProgress<SearchProgress>
{
    private readonly ProgressTask task;
    private readonly string title;

    private ProgressBar(ProgressContext context, string title)
    {
        this.title = Markup.Escape(UserText.Excerpt(title));
        task = context.AddTask(this.title, maxValue: 1);
    }

    /// <summary>The work is given no bar where nobody would see it.</summary>
    public static T While<T>(Terminal terminal, string title, Func<ProgressBar?, T> work) =>
        terminal.ShowsProgress ? Show(terminal, title, work) : work(null);

    /// <summary>For work so long that a log should show it moving too: without a bar, a line for each tenth.</summary>
    public static void Count(ProgressBar? bar, Terminal terminal, int made, int total, string things)
    {
        var status = FormattableString.Invariant($"{made} of {total} {things}");
        bar?.Report((double)made / total, status);
        if (bar is null && 10 * made / total > 10 * (made - 1) / total)
        {
            terminal.Say(status);
        }
    }

    public void Report(SearchProgress value) => Report(
        value.Fraction, double.IsFinite(value.BestObjective) ? $"best {TextTable.Format(value.BestObjective)}" : "");

    public void Report(double fraction, string status)
    {
        task.Value = fraction;
        task.Description = $"{title}  {Markup.Escape(status)}";
    }

    private static T Show<T>(Terminal terminal, string title, Func<ProgressBar?, T> work)
    {
        // Spectre would judge by standard input and output, which may well be redirected.
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal.Error),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        return console.Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn { Alignment = Justify.Left })
            .Start(context => work(new ProgressBar(context, title)));
    }
}
