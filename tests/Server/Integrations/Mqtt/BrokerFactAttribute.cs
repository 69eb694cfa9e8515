namespace PetNMA.Server.Tests.Integrations.Mqtt;

/// <summary>A test that is skipped where Mosquitto is missing, except in CI.</summary>
public sealed class BrokerFactAttribute : FactAttribute
{
    public BrokerFactAttribute() => Skip = Mosquitto.ReasonToSkip;
}

/// <inheritdoc cref="BrokerFactAttribute"/>
public sealed class BrokerTheoryAttribute : TheoryAttribute
{
    public BrokerTheoryAttribute() => Skip = Mosquitto.ReasonToSkip;
}
