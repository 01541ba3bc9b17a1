"""The best plan beside rules, consumption orders, methods and other scenarios."""
