from .account import Account as Account
from .account import Column as Column
