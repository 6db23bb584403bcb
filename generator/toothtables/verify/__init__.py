"""An edition checked from its teeth alone. Nothing here imports kinematics/, search/, rows.py or companions/."""
