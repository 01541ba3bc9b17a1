from lotwise.methods.perishable.block_costs import BlockCosts as Terms

__all__ = ["Terms"]
