using PetNMA.Server.Duties;
using PetNMA.Server.Observability;

namespace PetNMA.Server.Integrations.Mqtt;

internal static class MqttSetup
{
    public static void AddMqtt(this IServiceCollection services, MqttSettings? settings)
    {
        if (settings is not null)
        {
            services.AddSingleton(settings).AddSingleton<MqttHealth>().AddSingleton<IDuty, MqttDuty>();
            services.AddSingleton<IConnectionHealth>(provider => provider.GetRequiredService<MqttHealth>());
        }
    }
}
