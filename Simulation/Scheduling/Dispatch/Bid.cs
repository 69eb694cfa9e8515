namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>An operation's claim to a machine. The lowest rank wins, then the earlier operation, then the earlier machine.</summary>
internal readonly record struct Bid(double Rank, int Operation, int Machine) : IHeapEntry<Bid>
{
    public bool Precedes(in Bid other) =>
        Rank < other.Rank || (Rank == other.Rank && (Operation < other.Operation || (Operation == other.Operation && Machine < other.Machine)));
}
