using PetNMA.Shared.Runs;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>Follows one run. A quiet check reshuffles the far end of every queue, which can wait for a machine's next message.</summary>
internal sealed class MachineNews
{
    private readonly Dictionary<string, MachineMessage> told = [];

    public List<MachineMessage> In(RunSnapshot run)
    {
        var isQuiet = run.Reschedules is [.., { IsQuiet: true }];
        List<MachineMessage> news =
            [.. MachineMessage.AllOf(run)
                .Where(message => !(isQuiet && told.TryGetValue(message.Machine, out var old) && message.DiffersOnlyFurtherAhead(old)))];
        news.ForEach(message => told[message.Machine] = message);
        return news;
    }
}
