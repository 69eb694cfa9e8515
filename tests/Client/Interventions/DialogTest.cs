using AngleSharp.Dom;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;
using PetNMA.Client.Access;
using PetNMA.Client.Interventions;

namespace PetNMA.Client.Tests.Interventions;

/// <summary>Fills in one dialog by its labels. Unless a test publishes another, the run is the sample at 10.5 min.</summary>
public abstract class DialogTest : DashboardTest
{
    private IRenderedComponent<DynamicComponent> dialog = null!;

    protected DialogTest()
    {
        Viewer.Publish(Samples.Run());
        Services.GetRequiredService<OperatorActions>().Taken += words => Receipt = words;
    }

    protected string? Receipt { get; private set; }

    protected object Sent => Assert.Single(Operator.Changes).Request;

    protected string Says => Text(dialog.Find("form"));

    protected void Open<TDialog>(params (string Name, object? Value)[] more)
        where TDialog : RunDialog => dialog = Render<DynamicComponent>(parameters => parameters
            .Add(host => host.Type, typeof(TDialog))
            .Add(host => host.Parameters, more.Append((Name: "RunId", Value: "cell")).ToDictionary(each => each.Name, each => each.Value!)));

    protected IElement Field(string label) => dialog.FindAll("label").Single(each => Text(each).StartsWith(label, StringComparison.Ordinal)) is var found
        && found.GetAttribute("for") is { } id ? dialog.Find($"#{id}") : found.QuerySelector("input")!;

    protected string? ValueOf(string label) => Field(label).GetAttribute("value");

    protected Task TypeAsync(string label, string text) => Field(label).InputAsync(new ChangeEventArgs { Value = text });

    protected Task SetAsync(string label, object value) => Field(label).ChangeAsync(new ChangeEventArgs { Value = value });

    protected Task PressAsync(string button) => dialog.FindAll("button").Single(each => Text(each).EndsWith(button, StringComparison.Ordinal)).ClickAsync(new());

    protected Task SubmitAsync() => dialog.Find("form").SubmitAsync();

    protected Task ShowLaterAsync(RunSnapshot run, string words)
    {
        Viewer.Publish(run);
        Time.Advance(TimeSpan.FromSeconds(1));
        return dialog.WaitForAssertionAsync(() => Assert.Contains(words, Says, StringComparison.Ordinal));
    }
}
