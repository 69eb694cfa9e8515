namespace PetNMA.Browser.Tests.Fixtures;

/// <summary>A test that is skipped where Chromium is missing, except in CI.</summary>
public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Chromium.ReasonToSkip;
}
