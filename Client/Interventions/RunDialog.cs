using Microsoft.AspNetCore.Components;
using PetNMA.Client.Access;
using PetNMA.Client.Shell;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;
using Radzen;

namespace PetNMA.Client.Interventions;

/// <summary>
/// A dialog that makes one change to a run. The clock goes on while it is open, so it keeps reading the run, and reads
/// it once more before it sends. It closes when the change is made, and stays as it is when that is refused.
/// </summary>
public abstract class RunDialog : ComponentBase, IDisposable
{
    private static readonly TimeSpan ReadEvery = TimeSpan.FromSeconds(0.5);

    private PeriodicTimer? timer;
    private bool tried;
    private bool sent;
    private bool closed;

    [Parameter, EditorRequired]
    public string RunId { get; set; } = "";

    /// <summary>Until then there is no <see cref="Run"/>.</summary>
    internal bool IsReady { get; private set; }

    internal IReadOnlyList<string> Refusals { get; private protected set; } = [];

    /// <summary>Why there is nothing to fill in, if that is so.</summary>
    internal virtual string? Obstacle => null;

    private protected RunSnapshot Run { get; private set; } = null!;

    private protected Instants Instants => Instants.Of(Run);

    private protected string FromNow => $"{Run.TimeUnit} from now";

    private protected virtual bool IsValid => true;

    [Inject]
    private protected IRunViewer Viewer { get; set; } = null!;

    [Inject]
    private OperatorActions Actions { get; set; } = null!;

    [Inject]
    private DialogService Dialogs { get; set; } = null!;

    [Inject]
    private TimeProvider Time { get; set; } = null!;

    public void Dispose()
    {
        closed = true;
        timer?.Dispose();
        GC.SuppressFinalize(this);
    }

    internal void Close() => Dialogs.Close();

    internal async Task SubmitAsync()
    {
        if (!MaySend())
        {
            return;
        }

        // Set before the answer comes, so that a second submit finds it.
        sent = true;
        Refusals = await Actions.RefusalsOfAsync(async runs =>
        {
            await ReadAsync();
            return await SendAsync(runs);
        });
        sent = Refusals.Count == 0;
        if (sent && !closed)
        {
            Close();
        }
    }

    protected override async Task OnInitializedAsync()
    {
        timer = new PeriodicTimer(ReadEvery, Time);
        try
        {
            await ReadAsync();
            await FillInAsync();
            IsReady = true;
            _ = KeepReadingAsync(timer);
        }
        catch (RefusalException refusal)
        {
            Refusals = refusal.Problems;
        }
    }

    /// <summary>Gives the fields their first values.</summary>
    private protected virtual Task FillInAsync() => Task.CompletedTask;

    /// <returns>The sentence that confirms the change.</returns>
    private protected abstract Task<string> SendAsync(IRunOperator runs);

    /// <summary>From now on the fields show their problems.</summary>
    private protected bool MaySend()
    {
        tried = true;
        return !sent && IsReady && Obstacle is null && IsValid;
    }

    private protected async Task ReadAsync() => Run = await Viewer.GetAsync(RunId);

    /// <summary>Nobody is corrected before they have tried to send.</summary>
    private protected string? Shown(string? problem) => tried ? problem : null;

    private async Task KeepReadingAsync(PeriodicTimer ticks)
    {
        while (await ticks.WaitForNextTickAsync())
        {
            try
            {
                await ReadAsync();
                StateHasChanged();
            }
            catch (RefusalException)
            {
                // Sending meets the same refusal, and shows it.
            }
        }
    }
}
