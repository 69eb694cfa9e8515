using Microsoft.AspNetCore.Components;

namespace PetNMA.Client.Studies;

/// <summary>Has its page read again twice a second, for as long as it stands in that page.</summary>
public sealed class Refresh(TimeProvider time) : ComponentBase, IDisposable
{
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(0.5), time);

    [Parameter]
    public EventCallback Due { get; set; }

    public void Dispose() => timer.Dispose();

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        while (firstRender && await timer.WaitForNextTickAsync())
        {
            await Due.InvokeAsync();
        }
    }
}
